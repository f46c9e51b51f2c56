import {codeArgument, codeDirsOf} from './base-command'
import {GeneratingCommand, generatingFlags} from './generating-command'

export class Generate extends GeneratingCommand {
  static override summary = 'Regenerate code bases, keeping what people wrote.'
  static override description = 'With -t it applies that template, or makes the code base if there is none.'
  static override examples = [
    'ns generate',
    'ns generate my-app -t ../template --noSetup',
    'ns generate --add github:acme/ci',
    'ns generate --force --only README.md',
  ]
  static override hiddenAliases = ['makecode', 'regenerate']
  static override strict = false
  static override args = codeArgument
  static override flags = generatingFlags

  async run(): Promise<void> {
    const {argv, flags} = await this.parse(Generate)
    await this.generate(codeDirsOf(argv, flags), flags)
  }
}
