import {findSections} from '../../markers/find-sections'
import {parseText} from '../../markers/parse-text'
import {unusualOf} from '../../markers/scan-markers'
import {closerOf, commentOpenersOf} from '../../render/delimiters'
import type {GeneratedFile} from '../../render/generated-file'
import {repeatedNameWarningsOf} from '../../render/render-files'

/** What is harmless in a generated file's markers now, but will trouble somebody. */
export function markerWarningsOf(file: GeneratedFile): string[] {
  const {text, path, delimiters} = file
  const {atoms} = parseText(text, {unusual: unusualOf(delimiters)})
  const sections = findSections(atoms)
  const ends = new Set(sections.map(({end}) => end))
  const regions = atoms.filter(({kind}) => kind === 'region')
  const startedInRegions = regions.flatMap(({body}) =>
    findSections(parseText(body, {unusual: unusualOf(delimiters)}).atoms),
  )
  const unclosed = [...sections, ...startedInRegions].filter(({end}) => end === undefined)
  const unopened = atoms.filter(({kind}, index) => kind === 'strayEnd' || (kind === 'sectionEnd' && !ends.has(index)))

  const opener = delimiters.open.trim()
  const isComment = commentOpenersOf(path)?.some(
    (known) => opener.startsWith(known.trim()) && delimiters.close.trim().endsWith(closerOf(known) ?? ''),
  )
  const usesDelimiters = atoms.some(({kind, open}) => kind !== 'line' && open.includes(opener))
  return [
    ...unclosed.map(
      ({name}) =>
        `The section "${name}" is unclosed, so nobody can replace it. Add {{end ${name}}}, outside any region.`,
    ),
    ...unopened.map(({name}) => `"${name}" ends, but has no start outside the regions.`),
    ...repeatedNameWarningsOf(file),
    ...(isComment === false && usesDelimiters
      ? [
          `The marker delimiters "${`${opener} ${delimiters.close}`.trim()}" do not make a comment in ${path}. Set format.openComment and format.closeComment for it.`,
        ]
      : []),
  ]
}
