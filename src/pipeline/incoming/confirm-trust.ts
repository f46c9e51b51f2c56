import {InputError} from '../../common/errors'
import {findFileReaders} from '../../render/find-file-readers'
import {helperFilesOf} from '../../template/load-helpers'
import {firstPresent, INIT_FILES, type Template} from '../../template/template'
import type {Host} from '../host'

/** Goes on only if a fetched template would run no code, or the user agrees to what it would. */
export async function confirmTrust(
  template: Template,
  run: {needsSession: boolean; commands: string[]},
  host: Host,
): Promise<void> {
  const init = run.needsSession ? firstPresent(template, INIT_FILES) : undefined
  const readers = findFileReaders(template).map((call) => `${call}, which reads your files`)
  const code = [...helperFilesOf(template), ...readers, ...(init ? [init] : []), ...run.commands]
  if (code.length === 0) return
  // A control character could hide part of the list on a terminal.
  const list = code.map((line) => `  ${line.replace(/\p{Cc}/gu, '?')}`).join('\n')
  const facts = `The template ${template.label} would run this code on your machine:\n${list}\n`
  if (!(await host.prompts?.confirm(`${facts}Run it?`))) {
    throw new InputError(`${facts}If you trust it, run ns again with --trust.`)
  }
}
