import type {Finding, Notice} from '../../common/report'
import {type Atom, textOf} from '../../markers/parse-text'
import {createEditLocator, type Surroundings} from '../../merge/edits/locate-edit'
import type {Merged} from '../../merge/merge-text'
import {diffLines, showConflict} from '../../merge/show-lines'
import {orForce, stop} from '../findings'
import type {PlannedFinding} from '../plan'

/** The template's lines with `-`, and the user's with `+`. */
function smallDiff(theirs: Atom[], mine: Atom[]): string | undefined {
  return [...diffLines('-', theirs.map(textOf)), ...diffLines('+', mine.map(textOf))].join('\n') || undefined
}

/** What keeps a merged file from being written. A broken marker does so only if the file must change. */
export function obstaclesOf(path: string, merged: Merged, mustChange: boolean): PlannedFinding[] {
  if (merged.leftoverConflict !== undefined) {
    const remedy = 'Keep the lines that you want, and delete the <<<<<<<, ======= and >>>>>>> lines.'
    return [
      stop('conflict', path, 'There are unresolved conflict markers in this file.', remedy, merged.leftoverConflict),
    ]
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
      `Move the code elsewhere, declare the new name under renames.regions in the template, ${orForce(path)}.`,
      atom.line,
    ),
    diff: diffLines('+', [atom.body.replace(/^\s*\n|\s+$/g, '')]).join('\n'),
  }))
  const conflicts = merged.conflicts.map((conflict): PlannedFinding => {
    const remedy = `Revert your edit, use --conflicts markers to resolve it by hand, ${orForce(path)}.`
    const finding = stop('conflict', path, conflict.reason, remedy, conflict.line)
    return {...finding, diff: showConflict(conflict), stops: 'unmarked', canBeAsked: true}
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
  const known = new Set(merged.sides.next.map(({key}) => key))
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
      diff: smallDiff(removed, added),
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

export function noticesOf(path: string, {overridden, remarks}: Merged): Notice[] {
  const overrides = overridden.map(({kind, name}) => ({
    message:
      kind === 'replacement'
        ? `The template changed the section "${name}"; your replacement was kept.`
        : kind === 'region'
          ? `The template changed the default of the region "${name}"; your code there was kept.`
          : `The template changed the import ${name}; it stays removed.`,
  }))
  return [...overrides, ...remarks].map((notice) => ({path, ...notice}))
}
