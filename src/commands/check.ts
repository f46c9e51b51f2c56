import {Flags} from '@oclif/core'
import {createHost} from '../ui/create-host'
import {inspectStyle} from '../ui/report-styles'
import {checkDirectory} from '../use-cases/check'
import {BaseCommand, checkedDirsOf, codeArgument, codeFlags, jsonFlag, trustFlag} from './base-command'

export class Check extends BaseCommand {
  static override summary = 'Check a template for mistakes, or a code base for changes in unsafe places.'
  static override description = 'For a code base, it fails on every finding except stale.'
  static override examples = [
    'ns check',
    'ns check my-app --fix',
    'ns check ../template --strict --against npm:my-template',
  ]
  static override strict = false
  static override args = codeArgument
  static override flags = {
    fix: Flags.boolean({description: 'Move unsafe changes to safe places, without changing any code.'}),
    strict: Flags.boolean({description: 'For a template: exit 1 on a warning.'}),
    against: Flags.string({
      helpValue: 'TEMPLATE',
      description: 'For a template: list what an upgrade from this earlier version would break.',
    }),
    ...trustFlag,
    ...jsonFlag,
    ...codeFlags,
  }

  async run(): Promise<void> {
    const {argv, flags} = await this.parse(Check)
    await this.report(checkedDirsOf(argv, flags), inspectStyle('all changes are in safe places'), (dir) =>
      checkDirectory(dir, flags, createHost(flags)),
    )
  }
}
