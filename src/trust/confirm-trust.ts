import {InputError} from '../common/errors'
import {findFileReaders} from '../render/find-file-readers'
import {firstCommandsOf} from '../setup/run-commands'
import type {FetchedLayer, FetchedTemplate} from '../sources/fetch-template'
import type {FetchContext} from '../sources/fetched'
import {helperFilesOf} from '../template/load-helpers'
import {postCommandsOf} from '../template/read-config'
import {firstPresent, INIT_FILES, layersOf, type Template} from '../template/template'

interface Asker {
  prompts?: {confirm: (message: string) => Promise<boolean>}
}

export const THE_INSTALL =
  "the package manager, if dependencies must be looked up or installed, and the packages' install scripts"

/** Goes on only if the fetched layers have no code, or the user agrees to it. Returns whether the user agreed. */
export function confirmTrust(
  templates: readonly FetchedTemplate[],
  host: Asker,
  codeOf: (layer: FetchedLayer, whole: Template) => string[],
): Promise<boolean> {
  const byLabel = new Map<string, string[]>()
  for (const {template, layers} of templates) {
    for (const fetched of layers.filter(({isTrusted}) => !isTrusted)) {
      byLabel.set(fetched.label, [...(byLabel.get(fetched.label) ?? []), ...codeOf(fetched, template)])
    }
  }
  return askForTrust(byLabel, host)
}

export async function askForTrust(
  codeByTemplate: ReadonlyMap<string, readonly string[]>,
  host: Asker,
): Promise<boolean> {
  const lines = [...codeByTemplate]
    .filter(([, code]) => code.length > 0)
    .flatMap(([label, code]) => [
      `The template ${label} would run this code on your machine:`,
      ...[...new Set(code)].map((line) => `  ${line}`),
    ])
  if (lines.length === 0) return false
  // A control character could hide part of the list on a terminal.
  const facts = lines.map((line) => `${line.replace(/\p{Cc}/gu, '?')}\n`).join('')
  if (await host.prompts?.confirm(`${facts}Run it?`)) return true
  throw new InputError(`${facts}If you trust it, run ns again with --trust.`)
}

/** What rendering and asking may run. Once it is in the copy, a later run would do so with no question. */
export function ownCodeOf({layer}: Pick<FetchedLayer, 'layer'>, whole: Template): string[] {
  const init = firstPresent(layer, INIT_FILES)
  const readers = findFileReaders(layer, whole).map((call) => `${call}, which reads your files`)
  return [...helperFilesOf(layer), ...readers, ...(init ? [init] : [])]
}

/** Whether a template's copy holds anything that ns would run. */
export function hasCode(template: Template): boolean {
  const config = template.config.data
  const commands = [...firstCommandsOf(config), ...postCommandsOf(config)]
  return commands.length > 0 || layersOf(template).some((layer) => ownCodeOf({layer}, template).length > 0)
}

/** Lets a fetch run generators, each once the user has agreed. */
export function runningGenerators(projectName: string, host: Asker, trust = false): FetchContext['generators'] {
  const agreed = new Set<string>()
  return {
    projectName,
    async confirm(label, command) {
      if (!trust && !agreed.has(label)) await askForTrust(new Map([[label, [command]]]), host)
      agreed.add(label)
    },
  }
}
