import fs from 'node:fs'
import {createRequire} from 'node:module'
import path from 'node:path'
import {Args, Flags, Plugin} from '@oclif/core'
import {readIfPresent} from '../codebase/surroundings'
import {InputError} from '../common/errors'
import {BaseCommand, optional} from './base-command'

const SHELLS = ['bash', 'zsh']

// The plugin's function offers the commands for every word that is no flag. Where it offers nothing, bash takes paths.
const BASH_PATHS = `
eval "_ns_words$(declare -f _ns_autocomplete | sed '1s/_ns_autocomplete//')"
_ns_autocomplete() {
  COMPREPLY=()
  if [[ $COMP_CWORD == 1 || \${COMP_WORDS[1]} == help || \${COMP_WORDS[COMP_CWORD]} == -* ]]; then _ns_words; fi
}
`

/** Stands in for oclif's plugin, which every run would load if it were listed in package.json. */
export class Autocomplete extends BaseCommand {
  static override summary = 'Set up completion of commands and flags in your shell.'
  static override description = 'Prints the steps for bash or zsh.'
  static override examples = ['ns autocomplete bash', 'ns autocomplete --refresh-cache']
  static override args = {
    shell: Args.string({...optional, options: SHELLS, description: 'bash or zsh. By default, the one in SHELL.'}),
  }
  static override flags = {
    'refresh-cache': Flags.boolean({char: 'r', description: 'Only renew the completions, as after an upgrade of ns.'}),
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Autocomplete)
    if (flags['refresh-cache']) return this.runPlugin('autocomplete:create')
    await this.runPlugin('autocomplete', this.shellOf(args))
  }

  protected shellOf({shell = this.config.shell}: {shell?: string}): string {
    if (SHELLS.includes(shell)) return shell
    throw new InputError(`Completion works in ${SHELLS.join(' and ')}. Name one: ns ${this.id} bash`)
  }

  protected async runPlugin(id: string, ...argv: string[]): Promise<void> {
    const entry = createRequire(__filename).resolve('@oclif/plugin-autocomplete')
    const plugin = new Plugin({root: path.dirname(entry)})
    await plugin.load()
    await (await plugin.findCommand(id, {must: true})).run(argv, this.config)
    const file = path.join(this.config.cacheDir, 'autocomplete/functions/bash/ns.bash')
    const script = readIfPresent(file)?.toString()
    if (script && !script.endsWith(BASH_PATHS)) fs.writeFileSync(file, script + BASH_PATHS)
  }
}

/** The plugin's instructions name this command. */
export class AutocompleteScript extends Autocomplete {
  static override summary = 'Print the line that loads the completions.'
  static override hidden = true
  static override args = Autocomplete.args

  override async run(): Promise<void> {
    const shell = this.shellOf((await this.parse(AutocompleteScript)).args)
    await this.runPlugin('autocomplete:create')
    await this.runPlugin('autocomplete:script', shell)
  }
}
