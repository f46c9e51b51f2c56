import {Flags} from '@oclif/core'
import {createHost} from '../ui/create-host'
import {nameOf, type Outcome} from '../use-cases/outcome'
import {undo} from '../use-cases/undo'
import {BaseCommand, codeArgument, codeDirsOf, codeFlags, jsonFlag} from './base-command'

export class Undo extends BaseCommand {
  static override summary = 'Reverse the last run that changed something.'
  static override description =
    'Stops if a file that it would restore has been edited since. Run it again to go further back. ' +
    'On a terminal it asks before it deletes the files of a new code base.'
  static override args = codeArgument
  static override flags = {yes: Flags.boolean({char: 'y', description: 'Ask nothing.'}), ...jsonFlag, ...codeFlags}

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Undo)
    const summary = (outcome: Outcome): string =>
      `${nameOf(outcome)}: ${outcome.isDeclined ? 'nothing was changed' : 'the last run is undone'}.`
    await this.report(codeDirsOf([args.code], flags), {summary}, (dir) => undo(dir, createHost(flags)))
  }
}
