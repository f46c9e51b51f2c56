import {Args} from '@oclif/core'
import {InputError} from '../common/errors'
import {listBundled} from '../sources/search-templates'
import {chooseTemplate} from '../ui/templates-report'
import {isTerminal} from '../ui/terminal'
import {codeDirsOf, optional} from './base-command'
import {GeneratingCommand, generatingFlags} from './generating-command'

export class New extends GeneratingCommand {
  static override summary = 'Make a code base from a template.'
  static override description =
    "Asks the template's questions, runs its setup, and generates. With no -t it offers the bundled templates."
  static override examples = ['ns new my-lib -t ts-package', 'ns new garden -t stack --flow garden.flow -y']
  static override hiddenAliases = ['newapp']
  static override args = {code: Args.string({...optional, description: 'The directory to make.'})}
  static override flags = generatingFlags

  async run(): Promise<void> {
    const {args, flags} = await this.parse(New)
    if (!(args.code ?? flags.appDir ?? flags.codeDir)) {
      throw new InputError('Name the directory to make: ns new CODE -t TEMPLATE')
    }
    const template = flags.template ?? (await offerBundled(isTerminal() && !flags.yes && !flags.json))
    await this.generate(codeDirsOf([args.code], flags), {...flags, template}, true)
  }
}

function offerBundled(mayAsk: boolean): Promise<string> {
  const bundled = listBundled()
  if (mayAsk) return chooseTemplate(bundled)
  throw new InputError(`Give a template with -t. The bundled ones are: ${bundled.map(({name}) => name).join(', ')}.`)
}
