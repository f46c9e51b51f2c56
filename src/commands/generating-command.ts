import {Flags, type Interfaces} from '@oclif/core'
import {mapValues} from '../common/data'
import {InputError} from '../common/errors'
import type {GenerateOptions} from '../pipeline/options'
import {createHost} from '../ui/create-host'
import {generateStyle} from '../ui/report-styles'
import {paint, print} from '../ui/terminal'
import {printOutcome, printTally} from '../ui/text-report'
import {generateAll} from '../use-cases/generate-all'
import {watch} from '../use-cases/watch'
import {BaseCommand, codeFlags, jsonFlag, repeatable, splitAssignment, trustFlag} from './base-command'

export const generatingFlags = {
  template: Flags.string({
    char: 't',
    aliases: ['templateDir', 'template-dir'],
    helpValue: 'TEMPLATE',
    description:
      "A template or a plain starter: a directory, a bundled template's name, a git URL with an optional #ref, #semver:range or #path:folder, npm:name[@range], a .tgz, or a generator as 'npx:name[@range] $codeDir'.",
  }),
  noSetup: Flags.boolean({char: 'n', aliases: ['no-setup'], description: 'Skip the setup sequence.'}),
  set: Flags.string({...repeatable, helpValue: 'KEY=VALUE', description: 'Answer a question under general.'}),
  yes: Flags.boolean({char: 'y', description: 'Ask nothing, and take the defaults.'}),
  ns: Flags.string({
    helpValue: 'FILE',
    description: "Start a new code base from these settings, in place of the template's sample.",
  }),
  flow: Flags.string({helpValue: 'FILE', description: "Take a new code base's units from a flow file."}),
  baseApp: Flags.string({
    char: 'b',
    aliases: ['base-app'],
    helpValue: 'DIR',
    description: 'Cache the result of the first setup commands in this folder, and reuse it.',
  }),
  'dry-run': Flags.boolean({aliases: ['dryRun'], description: 'List the changes, but write nothing and run no setup.'}),
  diff: Flags.boolean({description: 'A dry run that shows unified diffs.'}),
  force: Flags.boolean({description: 'Discard edits outside regions and replacements. A backup keeps them.'}),
  only: Flags.string({...repeatable, helpValue: 'GLOB', description: 'Limit --force to these files.'}),
  conflicts: Flags.option({
    options: ['stop', 'markers', 'ask'] as const,
    description: 'On a conflict: stop (the default), write git-style markers, or ask on a terminal.',
  })(),
  switch: Flags.boolean({description: 'Accept a template of another category.'}),
  upgrade: Flags.boolean({description: 'Fetch the template again from where it came, as ns upgrade does.'}),
  to: Flags.string({helpValue: 'REF', description: 'Upgrade to this ref or range, or to latest, the newest tag.'}),
  layer: Flags.string({...repeatable, helpValue: 'NAME', description: 'Upgrade only this one of several templates.'}),
  add: Flags.string({...repeatable, helpValue: 'TEMPLATE', description: 'Add another template, from any source.'}),
  remove: Flags.string({...repeatable, helpValue: 'NAME', description: 'Remove an added template.'}),
  summary: Flags.string({helpValue: 'FILE', description: 'Write the run as Markdown, for a pull request.'}),
  ...trustFlag,
  watch: Flags.boolean({description: 'Regenerate on each change to the template or ns.yml.'}),
  ...jsonFlag,
  ...codeFlags,
}

/** The flags make no sense for the command, and stay out of its help. A script that gives them still works. */
export function hiding<T extends Interfaces.FlagInput>(flags: T, names: readonly (keyof T)[]): T {
  return mapValues(flags, (flag, name) => (names.includes(name) ? {...flag, hidden: true} : flag)) as T
}

type GeneratingFlags = Interfaces.InferredFlags<typeof generatingFlags>

/** What `new` and `generate` share. */
export abstract class GeneratingCommand extends BaseCommand {
  protected async generate(dirs: readonly string[], flags: GeneratingFlags, mustBeNew = false): Promise<void> {
    const set = Object.fromEntries((flags.set ?? []).map(splitAssignment))
    const options: GenerateOptions & {mustBeNew: boolean} = {...flags, set, dryRun: flags['dry-run'], mustBeNew}
    const [host, style] = [createHost(flags), generateStyle(flags['dry-run'] || flags.diff || false)]
    if (!flags.watch) {
      const outcomes = await generateAll(dirs, options, host, this.showing(dirs, style))
      if (!this.printJson) printTally(outcomes)
      return this.finish(outcomes)
    }

    if (flags.summary !== undefined) throw new InputError('--summary describes one run. Give it without --watch.')
    if (flags.json) throw new InputError('--json prints one document, and --watch never ends. Give one of them.')
    await watch(dirs, options, host, (outcome) => {
      printOutcome(outcome, style)
      print([paint('dim', 'Watching for changes. Ctrl-C ends it.')])
    })
  }
}
