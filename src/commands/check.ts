import {Flags} from '@oclif/core'
import {findCodeBase} from '../codebase/load-code-base'
import {templateRootOf} from '../sources/find-template'
import {createHost} from '../ui/create-host'
import {inspectStyle} from '../ui/report-styles'
import {checkDirectory} from '../use-cases/check'
import {BaseCommand, codeArgument, codeDirsOf, codeFlags, jsonFlag} from './base-command'

export class Check extends BaseCommand {
  static override summary = 'Report changes in unsafe places.'
  static override description = 'Fails on every finding but stale. Given a template directory, it checks the template.'
  static override examples = ['ns check', 'ns check my-app --fix', 'ns check ../template']
  static override strict = false
  static override args = codeArgument
  static override flags = {
    fix: Flags.boolean({description: 'Move unsafe changes to safe places, without changing any code.'}),
    ...jsonFlag,
    ...codeFlags,
  }

  async run(): Promise<void> {
    const {argv, flags} = await this.parse(Check)
    const isInTemplate = argv.length === 0 && !flags.appDir && !flags.codeDir && !findCodeBase() && templateRootOf('.')
    const dirs = codeDirsOf(isInTemplate ? ['.'] : argv, flags)
    await this.report(dirs, inspectStyle('all changes are in safe places'), (dir) =>
      checkDirectory(dir, flags, createHost(flags)),
    )
  }
}
