import type {Finding, Notice} from '../common/report'
import {type Atom, type Fingerprint, textOf} from '../markers/parse-text'
import {createEditLocator, type Surroundings} from '../merge/edits/locate-edit'
import type {Merged} from '../merge/merge-text'
import {CODE_DIR} from '../merge/regions/code-dir'
import type {PlannedFinding} from './plan'

const MOST_DIFF_LINES = 8
const FORCE = 'or use --force, which keeps a backup'

export function stop(kind: Finding['kind'], path: string, message: string, remedy: string, line = 1): PlannedFinding {
  return {kind, path, line, message, remedy, stops: 'always'}
}

export function stale(path: string, message: string, line = 1): Finding {
  return {kind: 'stale', path, line, message, remedy: 'Run ns generate.'}
}

export function missing(path: string): Finding {
  const remedy = 'Run ns generate to write it again, or put it on the ignore list of ns.yml.'
  return {kind: 'missing', path, line: 1, message: 'This generated file was deleted.', remedy}
}

export function extra(path: string, customDir: string | null | undefined): Finding {
  const remedy = `${customDir ? `Move it to ${customDir}, or put` : 'Put'} it on the ignore list of ns.yml (ns check --fix does).`
  return {kind: 'extra', path, line: 1, message: 'The template does not make this file.', remedy}
}

export function leftBehind(path: string): Finding {
  const message = 'The template no longer makes this file. It was left, because it has your code.'
  return {
    kind: 'extra',
    path,
    line: 1,
    message,
    remedy: 'Move the code and delete the file, or put it on the ignore list of ns.yml.',
  }
}

export function inTheWay(path: string, line?: number): PlannedFinding {
  const remedy = `Move your file, put the path on the ignore list of ns.yml, ${FORCE}.`
  return stop('conflict', path, 'A file of yours is where the template now wants one.', remedy, line)
}

export function editedWhole(path: string): Finding {
  const remedy = 'Restore it with ns generate --force --only, or put it on allowEdits in ns.yml.'
  return {
    kind: 'edited',
    path,
    line: 1,
    message: 'This binary file or link differs from what the template gave.',
    remedy,
  }
}

export function conflictWhole(path: string): PlannedFinding {
  const message = 'You and the template both changed this file, and a binary file or link cannot be merged.'
  return stop('conflict', path, message, `Put it on the ignore list of ns.yml to keep yours, ${FORCE}.`)
}

function diffLines(sign: string, texts: string[]): string[] {
  const lines = texts.flatMap((text) => text.replaceAll(CODE_DIR, '<codeDir>').split(/\r\n|\n|\r/))
  const shown = lines
    .slice(0, MOST_DIFF_LINES)
    .map((line) => sign + (line.length > 200 ? `${line.slice(0, 200)}…` : line))
  return lines.length > MOST_DIFF_LINES ? [...shown, `${sign}… and ${lines.length - MOST_DIFF_LINES} more`] : shown
}

/** The template's lines with `-`, and the user's with `+`. */
function smallDiff(theirs: Atom[], mine: Atom[]): string | undefined {
  return [...diffLines('-', theirs.map(textOf)), ...diffLines('+', mine.map(textOf))].join('\n') || undefined
}

/** What keeps a merged file from being written. A broken marker does so only if the file must change. */
export function obstaclesOf(path: string, merged: Merged, mustChange: boolean): PlannedFinding[] {
  if (merged.leftoverConflict !== undefined) {
    const remedy = 'Keep the lines that you want, and delete the <<<<<<<, ======= and >>>>>>> lines.'
    return [stop('conflict', path, 'Conflict markers are left in this file.', remedy, merged.leftoverConflict)]
  }
  if (merged.broken.length > 0) {
    return merged.broken.map(({kind, name, line}) => {
      const lost = kind === 'strayStart' ? 'end' : 'start'
      const finding = stop(
        'broken-marker',
        path,
        `"${name}" has lost its ${lost} marker.`,
        `Put the ${lost} marker of "${name}" back.`,
        line,
      )
      return mustChange ? finding : {...finding, stops: undefined}
    })
  }
  const orphans = merged.orphans.map((atom) => ({
    ...stop(
      'orphaned',
      path,
      explainOrphan(atom, merged),
      `Move the code elsewhere, declare the new name under renames.regions in the template, ${FORCE}.`,
      atom.line,
    ),
    diff: diffLines('+', [atom.body.replace(/^\s*\n|\s+$/g, '')]).join('\n'),
  }))
  const conflicts = merged.conflicts.map(({line, mine, next}): PlannedFinding => {
    const remedy = `Undo your edit, use --conflicts markers to resolve it by hand, ${FORCE}.`
    const finding = stop('conflict', path, 'You and the template changed the same lines.', remedy, line)
    return {...finding, diff: smallDiff(next, mine), stops: 'unmarked'}
  })
  return [...orphans, ...conflicts]
}

function explainOrphan({kind, name}: Atom, {sides}: Merged): string {
  const what = kind === 'region' ? 'custom region' : 'section'
  const isRepeated = sides.next.some(
    (atom) => atom.name === name && atom.kind === (kind === 'region' ? kind : 'sectionStart'),
  )
  if (isRepeated) {
    return `The ${what}s named "${name}" changed in number or shape, so ns cannot tell where your code belongs.`
  }
  return `Your code is in the ${what} "${name}", which the template no longer has, or has only inside a replaced section.`
}

export function editsOf(path: string, merged: Merged): Finding[] {
  if (merged.edits.length === 0) return []
  const locate = createEditLocator(merged.sides)
  // The lock cannot print old lines, but the template still has those that it did not change.
  const known = new Map(merged.sides.next.map((atom) => [atom.key, atom]))
  const recall = (fingerprints: Fingerprint[]): Atom[] => fingerprints.flatMap(({key}) => known.get(key) ?? [])
  return merged.edits.map((edit) => {
    const {added, removed, line} = edit
    const invented = added.find(({close, key}) => close !== '' && !known.has(key))
    const cause =
      removed.length === 0
        ? 'Lines were added'
        : added.length === 0
          ? 'Generated lines were deleted'
          : 'Generated lines were changed'
    const message = invented
      ? `The template has no ${invented.kind === 'region' ? 'custom region' : 'whole section'} "${invented.name}" here.`
      : `${cause} outside the custom regions.`
    return {
      kind: 'edited',
      path,
      line,
      message,
      remedy: remedyFor(locate(edit)),
      diff: smallDiff(recall(removed), added),
    }
  })
}

function remedyFor({beside, section, nearestRegion}: Surroundings): string {
  if (beside) return `Move them into the custom region "${beside.name}" (ns check --fix does).`
  const options = [
    nearestRegion && `use the custom region "${nearestRegion.name}" (line ${nearestRegion.line})`,
    section
      ? `turn the section "${section[0].name}" (line ${section[0].line}) into a replacement`
      : 'put the file on allowEdits in ns.yml',
  ]
  return `To make this safe, ${options.filter(Boolean).join(', or ')} (ns check --fix does).`
}

export function overridesOf(path: string, {overridden}: Merged): Notice[] {
  return overridden.map(({kind, name}) => ({
    path,
    message:
      kind === 'replacement'
        ? `The template changed the section "${name}"; your replacement was kept.`
        : `The template changed the import ${name}; it stays removed.`,
  }))
}
