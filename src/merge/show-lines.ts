import {CODE_DIR} from './regions/code-dir'
import type {Versions} from './versions'

const MOST_LINES = 8

/** The first lines of some texts, each behind a sign as in a diff. */
export function diffLines(sign: string, texts: readonly string[], most = MOST_LINES): string[] {
  const lines = texts.flatMap((text) => text.replaceAll(CODE_DIR, '<codeDir>').split(/\r\n|\n|\r/))
  const shown = lines.slice(0, most).map((line) => sign + (line.length > 200 ? `${line.slice(0, 200)}…` : line))
  return lines.length > most ? [...shown, `${sign}… and ${lines.length - most} more`] : shown
}

/** The three parts of a conflict, each under its label. As in a diff, both sides replace what the template gave. */
export function showConflict({old, mine, next}: Versions, most?: number): string {
  const part = (label: string, sign: string, text: string): string[] =>
    text === '' ? [`@@ ${label}: nothing`] : [`@@ ${label}`, ...diffLines(sign, [text.replace(/\n$/, '')], most)]
  return [
    ...part('what the template gave', '-', old),
    ...part('yours', '+', mine),
    ...part('what it gives now', '+', next),
  ].join('\n')
}
