import {Args, Flags} from '@oclif/core'
import {createHost} from '../ui/create-host'
import {adoptStyle} from '../ui/report-styles'
import {BaseCommand, codeDirsOf, codeFlags, jsonFlag, optional, splitAssignment} from './base-command'
import {generatingFlags} from './generating-command'

const {template, set, yes, ns, flow, trust} = generatingFlags

export class Adopt extends BaseCommand {
  static override summary = 'Connect an existing project to the starter or template that it came from.'
  static override description =
    "Asks the template's questions, runs no setup, and writes only in meta/. Every difference from the template " +
    'then counts as your edit, and an upgrade brings only what the template changed.'
  static override examples = [
    'ns adopt -t github:actions/typescript-action',
    "ns adopt -t 'npx:create-vite $codeDir --template react-ts --no-interactive' --trust",
    'ns adopt my-app -t github:acme/template --from-best',
  ]
  static override args = {
    code: Args.string({...optional, description: 'The project. By default, the current directory.'}),
  }
  static override flags = {
    template: {...template, required: true},
    from: Flags.string({helpValue: 'REF', description: 'The commit, tag or version that the project started from.'}),
    'from-best': Flags.boolean({
      aliases: ['fromBest'],
      description: "Look for that version in the project's git history. For a plain starter this is the default.",
    }),
    ...{set, yes, ns, flow, trust},
    'dry-run': Flags.boolean({aliases: ['dryRun'], description: 'Compare the files, but write nothing.'}),
    ...jsonFlag,
    ...codeFlags,
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Adopt)
    const {adopt} = await import('../use-cases/adopt/adopt')
    const options = {
      ...flags,
      template: flags.template ?? '',
      set: Object.fromEntries((flags.set ?? []).map(splitAssignment)),
      fromBest: flags['from-best'],
      dryRun: flags['dry-run'],
    }
    const dirs = codeDirsOf([args.code ?? flags.appDir ?? flags.codeDir ?? '.'], {})
    this.finish(await adopt(dirs, options, createHost(flags), this.showing(dirs, adoptStyle(options.dryRun))))
  }
}
