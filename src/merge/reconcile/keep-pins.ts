import {splitLines} from '../conflicts'
import {alignmentOf, findHunks} from '../lines/find-hunks'
import type {Language} from '../syntax/languages'
import {mapVersions, SIDES, type Versions} from '../versions'
import type {Reconciled} from './reconciled'

const USES = /^([ \t-]*uses:[ \t]*["']?([^@\s]+)@)((\S+).*)/
const COMMIT = /^[\da-f]{40}\b/

/** An action that the user pinned to a commit stays pinned when the template changes its tag. */
export function keepPins(versions: Versions, {format}: Language): Reconciled {
  if (format !== 'yaml' || !/@[\da-f]{40}/.test(versions.mine)) return {versions, remarks: []}
  const lines = mapVersions(versions, splitLines)
  const keys = mapVersions(lines, (own) => own.map((line) => USES.exec(line)?.[2] ?? line.trim()))
  const [inMine, inNext] = SIDES.map((side) => alignmentOf(findHunks(keys.old, keys[side]), keys.old.length))
  const remarks: string[] = []
  for (const [index, line] of lines.old.entries()) {
    const at = inNext?.[index] ?? -1
    const [old, mine, next] = [line, lines.mine[inMine?.[index] ?? -1], lines.next[at]].map((text) =>
      USES.exec(text ?? ''),
    )
    if (!old || !mine || !next || new Set([old[4], mine[4], next[4]]).size < 3) continue
    // Of two commits, nothing tells which is the better.
    if (!COMMIT.test(mine[4] ?? '') || COMMIT.test(next[4] ?? '')) continue
    lines.old[index] = `${old[1]}${mine[3]}\n`
    lines.next[at] = `${next[1]}${mine[3]}\n`
    remarks.push(`${mine[2]} stays pinned to your commit. The template now uses ${next[3]}.`)
  }
  return {versions: mapVersions(lines, (own) => own.join('')), remarks}
}
