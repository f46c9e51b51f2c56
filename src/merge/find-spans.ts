import {groupBy} from '../common/data'
import {type Delimiters, type Marker, scanMarkers, type Tag} from './scan-markers'

export type SpanKind =
  'header' | 'region' | 'removedImport' | 'replacement' | 'sectionEnd' | 'sectionStart' | 'strayEnd' | 'strayStart'

/** One marker, or a whole region or replacement. A span with no body has it empty, at its end. */
export interface Span {
  kind: SpanKind
  name: string
  start: number
  bodyStart: number
  bodyEnd: number
  end: number
  tag: Tag
}

const KINDS: Record<Tag, SpanKind> = {
  custom_start: 'strayStart',
  custom_end: 'strayEnd',
  start_replacement: 'strayStart',
  end_replacement: 'strayEnd',
  start_section: 'sectionStart',
  end_section: 'sectionEnd',
  file: 'header',
  remove_import: 'removedImport',
}

const OPAQUE: Partial<Record<Tag, {kind: SpanKind; endTag: Tag}>> = {
  custom_start: {kind: 'region', endTag: 'custom_end'},
  start_replacement: {kind: 'replacement', endTag: 'end_replacement'},
}

/** The markers that count. A region or replacement runs to the first end marker of its kind and name, and hides all in it. */
export function findSpans(text: string, unusual?: readonly Delimiters[]): Span[] {
  const markers = scanMarkers(text, unusual)
  const ends = groupBy(
    markers.filter(({tag}) => KINDS[tag] === 'strayEnd').reverse(),
    ({tag, name}) => `${tag} ${name}`,
  )
  const spans: Span[] = []
  let hasHeader = false
  let position = 0
  for (const {tag, name, start, end} of markers) {
    if (start < position || (tag === 'file' && hasHeader)) continue
    hasHeader ||= tag === 'file'
    const opaque = OPAQUE[tag]
    const closing = opaque && firstFrom(ends.get(`${opaque.endTag} ${name}`) ?? [], end)
    position = closing?.end ?? end
    const kind = opaque && closing ? opaque.kind : KINDS[tag]
    spans.push({kind, name, start, bodyStart: end, bodyEnd: closing?.start ?? end, end: position, tag})
  }
  return spans
}

/** Consumes the list, which runs backwards, so that all searches together take linear time. */
function firstFrom(backwards: Marker[], offset: number): Marker | undefined {
  let marker = backwards.pop()
  while (marker && marker.start < offset) marker = backwards.pop()
  return marker
}

export function isStray(span: {kind: string}): boolean {
  return span.kind === 'strayStart' || span.kind === 'strayEnd'
}

/** The common case, answered without a merge: the two texts differ at most inside their custom regions. */
export function sameOutsideRegions(mine: string, next: string, unusual?: readonly Delimiters[]): boolean {
  if (mine === next) return true
  const regionsOf = (text: string): Span[] => findSpans(text, unusual).filter(({kind}) => kind === 'region')
  const [myRegions, nextRegions] = [regionsOf(mine), regionsOf(next)]
  if (myRegions.length !== nextRegions.length) return false
  const between = (text: string, regions: Span[], index: number): string =>
    text.slice(regions[index - 1]?.bodyEnd ?? 0, regions[index]?.bodyStart)
  for (let index = 0; index <= myRegions.length; index++) {
    if (between(mine, myRegions, index) !== between(next, nextRegions, index)) return false
  }
  return true
}
