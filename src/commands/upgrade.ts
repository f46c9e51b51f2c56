import {InputError} from '../common/errors'
import {codeArgument, codeDirsOf} from './base-command'
import {GeneratingCommand, generatingFlags, hiding} from './generating-command'

export class Upgrade extends GeneratingCommand {
  static override summary = 'Upgrade code bases to the newest version of their template.'
  static override description =
    'Fetches the template again from where it came, and merges its changes with yours. If it has nothing new, no command runs. ' +
    'ns update is the same command.'
  static override examples = [
    'ns upgrade',
    'ns upgrade --diff',
    'ns upgrade --layer ci --to latest',
    'ns upgrade services/* --to latest --conflicts markers --summary upgrade.md',
  ]
  static override hiddenAliases = ['update']
  static override strict = false
  static override args = codeArgument
  static override flags = hiding(generatingFlags, [
    'template',
    'ns',
    'flow',
    'baseApp',
    'upgrade',
    'add',
    'remove',
    'watch',
  ])

  async run(): Promise<void> {
    const {argv, flags} = await this.parse(Upgrade)
    if (flags.template !== undefined) {
      throw new InputError('ns upgrade has no -t. To apply another template or source, run: ns generate -t TEMPLATE')
    }
    await this.generate(codeDirsOf(argv, flags), {...flags, upgrade: true})
  }
}
