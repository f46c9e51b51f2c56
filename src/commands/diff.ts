import {Flags} from '@oclif/core'
import {createHost} from '../ui/create-host'
import {diffStyle} from '../ui/diff-report'
import {BaseCommand, codeArgument, codeDirsOf, codeFlags, jsonFlag, repeatable} from './base-command'

export class Diff extends BaseCommand {
  static override summary = 'Show how a code base differs from what its template gives.'
  static override description =
    'Lists the edited, absent and moved files, whatever ns.yml allows. It leaves out formatting and the code in custom ' +
    'regions, and exits 0. To see what an upgrade would change, run ns upgrade --diff.'
  static override examples = ['ns diff --stat', "ns diff my-app --only '.github/**'"]
  static override args = codeArgument
  static override flags = {
    only: Flags.string({...repeatable, helpValue: 'GLOB', description: 'Show only these files.'}),
    stat: Flags.boolean({description: 'Count the lines of each file, in place of showing them.'}),
    ...jsonFlag,
    ...codeFlags,
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Diff)
    const {diff} = await import('../use-cases/diff')
    await this.report(codeDirsOf([args.code], flags), diffStyle(flags), (dir) => diff(dir, flags, createHost(flags)))
  }
}
