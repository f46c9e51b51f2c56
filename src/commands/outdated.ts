import {createHost} from '../ui/create-host'
import {printVersions} from '../ui/versions-report'
import {outdated} from '../use-cases/outdated'
import {BaseCommand, codeArgument, codeDirsOf, codeFlags, jsonFlag} from './base-command'

export class Outdated extends BaseCommand {
  static override summary = 'Check whether newer versions of the templates exist.'
  static override description =
    'Shows the current version, the newest that the source allows, and the newest of all. Exits 1 if any is behind. ' +
    'It writes nothing, and runs no code of a template.'
  static override examples = ['ns outdated', 'ns outdated services/* --json']
  static override strict = false
  static override args = codeArgument
  static override flags = {...jsonFlag, ...codeFlags}

  async run(): Promise<void> {
    const {argv, flags} = await this.parse(Outdated)
    const outcomes = await outdated(codeDirsOf(argv, flags), createHost(flags))
    if (!this.printJson) printVersions(outcomes)
    this.finish(outcomes)
  }
}
