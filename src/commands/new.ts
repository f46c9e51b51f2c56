import {Args} from '@oclif/core'
import {isCodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import {resolvePath} from '../disk/native-paths'
import {listBundled} from '../sources/search-templates'
import {askText} from '../ui/prompts'
import {askForTemplate} from '../ui/templates-report'
import {isTerminal} from '../ui/terminal'
import {codeDirsOf, optional} from './base-command'
import {GeneratingCommand, generatingFlags, hiding} from './generating-command'

export class New extends GeneratingCommand {
  static override summary = 'Make a code base from a template or a starter.'
  static override description =
    "Asks the template's questions, runs its setup, and generates. On a terminal it asks for a missing CODE or -t."
  static override examples = ['ns new my-lib -t ts-package', 'ns new garden -t stack --flow garden.flow -y']
  static override hiddenAliases = ['newapp']
  static override args = {code: Args.string({...optional, description: 'The directory to make.'})}
  static override flags = hiding(generatingFlags, ['only', 'switch', 'upgrade', 'to', 'layer', 'remove', 'summary'])

  async run(): Promise<void> {
    const {args, flags} = await this.parse(New)
    const mayAsk = isTerminal() && !flags.yes && !flags.json
    const dir = args.code ?? flags.appDir ?? flags.codeDir ?? (await askDirectory(mayAsk))
    const template = flags.template ?? (await offerBundled(mayAsk))
    await this.generate(codeDirsOf([dir], flags), {...flags, template}, true)
  }
}

async function askDirectory(mayAsk: boolean): Promise<string> {
  if (!mayAsk) throw new InputError('Name the directory to make: ns new CODE -t TEMPLATE')
  const problemOf = (dir: string): string | undefined =>
    dir.trim() === ''
      ? 'a name is required'
      : isCodeBase(resolvePath(dir.trim()))
        ? 'that is a code base already'
        : undefined
  return (await askText('Which directory?', undefined, problemOf)).trim()
}

function offerBundled(mayAsk: boolean): Promise<string> {
  const bundled = listBundled()
  if (mayAsk) return askForTemplate(bundled)
  throw new InputError(`Give a template with -t. The bundled ones are: ${bundled.map(({name}) => name).join(', ')}.`)
}
