import {InputError} from '../common/errors'
import {findFileReaders} from '../render/find-file-readers'
import type {FetchedLayer, FetchedTemplate} from '../sources/fetch-template'
import {helperFilesOf} from '../template/load-helpers'
import {firstPresent, INIT_FILES, type Template} from '../template/template'

export interface Running {
  needsSession: boolean
  commandsOf?: (layer: FetchedLayer) => string[]
}

/** Goes on only if the fetched layers would run no code, or the user agrees to what they would. */
export async function confirmTrust(
  templates: readonly FetchedTemplate[],
  running: Running,
  host: {prompts?: {confirm: (message: string) => Promise<boolean>}},
): Promise<void> {
  const byLabel = new Map<string, Set<string>>()
  for (const {template, layers} of templates) {
    for (const fetched of layers.filter(({isTrusted}) => !isTrusted)) {
      const code = codeOf(fetched, template, running)
      if (code.length > 0) byLabel.set(fetched.label, new Set([...(byLabel.get(fetched.label) ?? []), ...code]))
    }
  }
  if (byLabel.size === 0) return
  const lines = [...byLabel].flatMap(([label, code]) => [
    `The template ${label} would run this code on your machine:`,
    ...[...code].map((line) => `  ${line}`),
  ])
  // A control character could hide part of the list on a terminal.
  const facts = lines.map((line) => `${line.replace(/\p{Cc}/gu, '?')}\n`).join('')
  if (!(await host.prompts?.confirm(`${facts}Run it?`))) {
    throw new InputError(`${facts}If you trust it, run ns again with --trust.`)
  }
}

function codeOf(fetched: FetchedLayer, whole: Template, {needsSession, commandsOf}: Running): string[] {
  const {layer} = fetched
  const init = needsSession ? firstPresent(layer, INIT_FILES) : undefined
  const readers = findFileReaders(layer, whole).map((call) => `${call}, which reads your files`)
  return [...helperFilesOf(layer), ...readers, ...(init ? [init] : []), ...(commandsOf?.(fetched) ?? [])]
}
