export interface Delimiters {
  open: string
  close: string
}

const TAGS = [
  'start_section',
  'end_section',
  'custom_start',
  'custom_end',
  'file',
  'start_replacement',
  'end_replacement',
  'remove_import',
] as const

export type Tag = (typeof TAGS)[number]

/** A marker comment: `start` is its opener and `end` is past its closer. */
export interface Marker {
  tag: Tag
  name: string
  start: number
  end: number
  /** Where a name of several words would end if only its first word were the name. */
  firstWordEnd?: number
}

interface Opening {
  tag: Tag
  start: number
  textStart: number
  closers: readonly string[]
}

const PREFIX = 'ns__'
// Prettier respells the Markdown comment with quotes.
const MARKDOWN_OPENER = /\[\/\/\]:[ \t]*#[ \t]*(["'(])$/
const COMMON_OPENER = /(?:\/\*+|\/\/+|#+|<!--|--)$/
const USUAL_REST = /\w{1,200} \*\//y
const LONG_FORM = /^unit:.*?loc:[ \t]*/
// geenee left a stray `*/` after `#` markers, so any opener may have either closer.
const COMMON_CLOSERS = ['*/', '-->']
// Bounds on what is looked at around each tag keep the scan linear on any input.
const LONGEST_OPENER = 24
const LONGEST_TEXT = 1024

const OPPOSITE: Partial<Record<Tag, Tag>> = {
  custom_start: 'custom_end',
  custom_end: 'custom_start',
  start_section: 'end_section',
  end_section: 'start_section',
  start_replacement: 'end_replacement',
  end_replacement: 'start_replacement',
}

/** The delimiters as a list for `scanMarkers`: empty if they are found without being told of. */
export function unusualOf({open, close}: Delimiters): Delimiters[] {
  const [opener, closer] = [open.trim(), close.trim()]
  const isCommon = COMMON_OPENER.exec(opener)?.index === 0 && (closer === '' || COMMON_CLOSERS.includes(closer))
  return isCommon || (opener === '[//]: # (' && closer === ')') ? [] : [{open: opener, close: closer}]
}

/** Finds every marker comment. `unusual` lists delimiters to accept beside the common ones. */
export function scanMarkers(text: string, unusual: readonly Delimiters[] = []): Marker[] {
  const openings: Opening[] = []
  let floor = 0
  for (let at = text.indexOf(PREFIX); at >= 0; at = text.indexOf(PREFIX, at + PREFIX.length)) {
    const tag = tagAt(text, at + PREFIX.length)
    if (!tag) continue
    const opener = findOpener(text, floor, at, unusual)
    floor = at + PREFIX.length + tag.length
    while (isBlank(text[floor])) floor++
    if (opener) openings.push({tag, start: opener.start, textStart: floor, closers: opener.closers})
  }
  const markers: Marker[] = []
  openings.forEach((opening, index) => {
    const marker = readMarker(text, opening, openings[index + 1]?.start ?? text.length, markers.at(-1)?.end ?? 0)
    if (marker) markers.push(marker)
  })
  return markers.some((marker) => marker.firstWordEnd !== undefined) ? settleLongNames(markers) : markers
}

function isBlank(character: string | undefined): boolean {
  return character === ' ' || character === '\t'
}

function tagAt(text: string, offset: number): Tag | undefined {
  for (const tag of TAGS) if (text.startsWith(tag, offset) && isBlank(text[offset + tag.length])) return tag
  return undefined
}

function findOpener(
  text: string,
  floor: number,
  tagStart: number,
  unusual: readonly Delimiters[],
): Pick<Opening, 'closers' | 'start'> | undefined {
  let end = tagStart
  while (end > floor && isBlank(text[end - 1])) end--
  for (const {open, close} of unusual) {
    if (open && end - open.length >= floor && text.endsWith(open, end)) {
      return {start: end - open.length, closers: [close, ...COMMON_CLOSERS].filter(Boolean)}
    }
  }
  if (end - 2 >= floor && text.endsWith('/*', end)) return {start: end - 2, closers: COMMON_CLOSERS}
  const before = text.slice(Math.max(floor, end - LONGEST_OPENER), end)
  const common = COMMON_OPENER.exec(before)
  if (common) {
    // In `*//* ns__...` the first slash closes the comment before.
    const shared = common[0].startsWith('///') && before[common.index - 1] === '*' ? 1 : 0
    return {start: end - common[0].length + shared, closers: COMMON_CLOSERS}
  }
  const markdown = MARKDOWN_OPENER.exec(before)
  if (!markdown) return undefined
  return {start: end - markdown[0].length, closers: [markdown[1] === '(' ? ')' : markdown[0].slice(-1)]}
}

function readMarker(text: string, opening: Opening, limit: number, previousEnd: number): Marker | undefined {
  const {tag, textStart} = opening
  // The usual marker, as ns writes it. What follows would read it the same, only slower.
  USUAL_REST.lastIndex = textStart
  const isUsual = opening.closers === COMMON_CLOSERS && tag !== 'file' && text[opening.start - 1] !== '{'
  if (isUsual && USUAL_REST.test(text) && USUAL_REST.lastIndex <= limit) {
    const end = USUAL_REST.lastIndex
    return {tag, name: text.slice(textStart, end - ' */'.length), start: opening.start, end}
  }

  const window = text.slice(textStart, Math.min(limit, textStart + LONGEST_TEXT))
  const lineEnd = window.search(/[\r\n]/)
  const line = lineEnd < 0 ? window : window.slice(0, lineEnd)
  const closer = findCloser(line, opening.closers)
  const inside = (closer ? line.slice(0, closer.start) : line).trimEnd()
  let start = opening.start
  let end = textStart + (closer?.end ?? inside.length)
  if (closer && start > previousEnd && text.startsWith('{/*', start - 1) && text[end] === '}') {
    start--
    end++
  }

  const hasFileInfo = inside.startsWith('unit:')
  if (tag === 'file') return hasFileInfo ? {tag, name: inside, start, end} : undefined
  const name = hasFileInfo ? inside.replace(LONG_FORM, '') : inside
  if (name === '') return undefined
  const space = tag === 'remove_import' ? -1 : name.search(/[ \t]/)
  if (space < 0) return {tag, name, start, end}
  return {
    tag,
    name: name.replace(/[ \t]+/g, ' '),
    start,
    end,
    firstWordEnd: textStart + inside.length - name.length + space,
  }
}

function findCloser(line: string, closers: readonly string[]): {start: number; end: number} | undefined {
  let first: {start: number; end: number} | undefined
  for (const closer of closers) {
    // A name or path may hold a parenthesis, so a closer that follows a space is preferred.
    const spaced = closer.length === 1 ? line.indexOf(` ${closer}`) : -1
    const start = spaced < 0 ? line.indexOf(closer) : spaced + 1
    if (start >= 0 && (!first || start < first.start)) first = {start, end: start + closer.length}
  }
  return first
}

/** Several words are a name if the opposite marker has them too. Otherwise all but the first are somebody's text. */
function settleLongNames(markers: Marker[]): Marker[] {
  const present = new Set(markers.map(({tag, name}) => `${tag} ${name}`))
  return markers.map((marker) => {
    if (marker.firstWordEnd === undefined || present.has(`${OPPOSITE[marker.tag]} ${marker.name}`)) return marker
    return {...marker, name: marker.name.slice(0, marker.name.indexOf(' ')), end: marker.firstWordEnd}
  })
}

/** Whether a line holds a marker, and nothing else. */
export function isMarkerLine(line: string): boolean {
  const [marker] = line.includes('ns__') ? scanMarkers(line) : []
  return marker !== undefined && (line.slice(0, marker.start) + line.slice(marker.end)).trim() === ''
}

export function withoutMarkerLines(text: string): string {
  return text.replace(/^.*ns__.*\n?/gm, (line) => (isMarkerLine(line) ? '' : line))
}
