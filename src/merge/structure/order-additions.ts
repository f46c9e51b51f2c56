import {keysOf} from '../lines/find-hunks'
import type {Range} from '../lines/stretches'
import {hasStandIn} from '../regions/stand-ins'
import type {Language} from '../syntax/languages'
import {hasWord, isBlankLine, isStatement, type Line, unmatchedBrackets} from '../syntax/read-lines'
import {areWholeElements} from '../syntax/read-xml'
import type {Side} from '../versions'
import {definedBy, followsOn, leadsIn} from './line-roles'

/** The lines that one side added at a place. */
export interface Addition {
  lines: readonly Line[]
  range: Range
}

const MUST_OPEN_FILE = /^(?:#!|<\?|---\n|['"]use \w+['"]|#.*coding[:=]|# ?syntax=)/
const IMPORTED_FOLDER = /^import\b.*["']([^"'/]+)\//
const ENDS_BLOCK = /^(?:break|continue|exit|raise|return|throw)\b/

/** The order in which two additions at one place both stand, or nothing if they may be two versions of one thing. */
export function orderAdditions(additions: Record<Side, Addition>, {parser}: Language): [Side, Side] | undefined {
  const [mine, next] = [describe(additions.mine), describe(additions.next)]
  const isWholeXml = ({lines, range}: Addition): boolean =>
    areWholeElements(
      lines
        .slice(...range)
        .map(({text}) => text)
        .join(''),
    )
  // Two elements share their tags. Whether they are about one thing shows in the result.
  const areApart =
    parser === 'xml'
      ? Object.values(additions).every(isWholeXml)
      : ![...mine.names].some((name) => next.names.has(name))
  if (!mine.isWhole || !next.isWhole || !areApart) return undefined
  const orders: [Side, Side][] = [
    ['mine', 'next'],
    ['next', 'mine'],
  ]
  // The template's paragraphs stay together, and what it puts on top of a file stays there.
  const prefersTemplate =
    (mine.startsParagraph && next.startsParagraph) || (additions.next.range[0] === 0 && next.hasStandIn)
  if (mine.pull > next.pull || (mine.pull === next.pull && prefersTemplate)) orders.reverse()
  return orders.find(([upper]) => (upper === 'mine' ? mayFollow(mine, next) : mayFollow(next, mine)))
}

interface Description {
  isWhole: boolean
  /** Its lines with a word in them, and the names that it defines. */
  names: Set<string>
  hasStandIn: boolean
  startsParagraph: boolean
  /** Below zero if it belongs more to the line above it, and above zero if more to the one below. */
  pull: number
  mustBeFirst: boolean
  mustBeLast: boolean
  firstIndent?: string
  leastIndent?: string
}

function mayFollow(upper: Description, lower: Description): boolean {
  // A deeper line would land in the last block of the lines above it.
  const isDeeper = (lower.firstIndent?.length ?? 0) > (upper.leastIndent?.length ?? Infinity)
  return !upper.mustBeLast && !lower.mustBeFirst && !isDeeper
}

function describe({lines, range: [start, end]}: Addition): Description {
  const added = lines.slice(start, end)
  const statements = added.filter(isStatement)
  const [first, last] = [added[0], added.at(-1)]
  const below = firstFrom(lines, end, (line) => line.code !== '')
  const outermost = statements.filter(({parent}) => parent < start)
  const lastCode = added.findLast(({code}) => code !== '')?.code
  // The last item of a list may lack its comma, and then nothing can follow it.
  const endsList = lines[start - 1]?.code.endsWith(',') === true && lastCode?.endsWith(',') === false
  return {
    isWhole: unmatchedBrackets(added).length === 0 && (below?.parent ?? -1) < start,
    names: new Set([...outermost.flatMap((line) => definedBy(line) ?? []), ...keysOf(added).filter(hasWord)]),
    hasStandIn: added.some(({key}) => hasStandIn(key)),
    startsParagraph: !!first && isBlankLine(first),
    pull: tieOf(last, lines[end]) - tieOf(first, lines[start - 1]),
    mustBeFirst: !!first && (followsOn(first) || (start === 0 && MUST_OPEN_FILE.test(first.text))),
    mustBeLast:
      (!!last && last.code !== '' && leadsIn(last)) || endsList || ENDS_BLOCK.test(outermost.at(-1)?.code ?? ''),
    firstIndent: statements[0]?.indent,
    leastIndent: outermost.at(-1)?.indent,
  }
}

/** Lines that touch belong together, and more so two imports from one folder, which linters keep in a group. */
function tieOf(a: Line | undefined, b: Line | undefined): number {
  if (!a || !b || isBlankLine(a) || isBlankLine(b)) return 0
  const [one, other] = [a, b].map(({text}) => IMPORTED_FOLDER.exec(text)?.[1])
  return one !== undefined && one === other ? 2 : 1
}

function firstFrom(lines: readonly Line[], start: number, test: (line: Line) => boolean): Line | undefined {
  for (let index = start; index < lines.length; index++) {
    const line = lines[index]
    if (line && test(line)) return line
  }
  return undefined
}
