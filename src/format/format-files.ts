import {decode, toLf, withLineEnd} from '../common/encoding'
import {isTextEntry, type Write} from '../common/entry'
import type {Notice} from '../common/report'
import {chooseForms} from './choose-forms'
import type {Formatter} from './tools/formatter'

/** Formats files of which the lock keeps no text. */
export async function formatFiles(
  files: readonly Write[],
  formatters: readonly Formatter[],
): Promise<{writes: Write[]; notices: Notice[]}> {
  const notices: Notice[] = []
  const texts = files.flatMap(({path, before}) => {
    const decoded = before && isTextEntry(before) ? decode(before.bytes) : undefined
    return before && decoded?.encoding === 'utf8'
      ? {path, before, next: toLf(decoded.text), syntax: {plain: true, unusual: []}}
      : []
  })
  const forms = await chooseForms(texts, {found: [], left: formatters}, notices)
  const writes = texts.flatMap(({path, before, next: text}, index) => {
    const {next = text, lineEnd = '\n'} = forms[index] ?? {}
    return next === text ? [] : {path, before, after: {...before, bytes: Buffer.from(withLineEnd(next, lineEnd))}}
  })
  return {writes, notices}
}
