import {Flags} from '@oclif/core'
import {resolvePath} from '../disk/native-paths'
import {createHost} from '../ui/create-host'
import {carryStyle} from '../ui/report-styles'
import {BaseCommand, codeArgument, codeDirsOf, codeFlags, jsonFlag, repeatable, trustFlag} from './base-command'

export class Backport extends BaseCommand {
  static override summary = "Carry a code base's edits into its template."
  static override description =
    'Each edit goes to the file, partial or layer that gave those lines. Formatting and the code in custom regions stay ' +
    'behind. An edit that touches a Handlebars expression is listed with its place in the source, and the exit code is ' +
    'then 1. The code base is never changed.'
  static override examples = [
    'ns backport -t ../my-template --dry-run',
    "ns backport my-app -t my-template --only 'scripts/**'",
  ]
  static override args = codeArgument
  static override flags = {
    template: Flags.string({char: 't', required: true, helpValue: 'DIR', description: 'A checkout of the template.'}),
    only: Flags.string({
      ...repeatable,
      helpValue: 'GLOB',
      description: 'Carry only these files, new and deleted ones too.',
    }),
    'dry-run': Flags.boolean({
      aliases: ['dryRun'],
      description: "Show the diff of the template's sources, and write nothing.",
    }),
    ...trustFlag,
    ...jsonFlag,
    ...codeFlags,
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Backport)
    const {backport} = await import('../use-cases/authoring/backport')
    const [[codeDir], dryRun] = [codeDirsOf([args.code], flags), flags['dry-run']]
    await this.report([resolvePath(flags.template)], carryStyle(dryRun), (dir) =>
      backport(codeDir, dir, {...flags, dryRun}, createHost(flags)),
    )
  }
}
