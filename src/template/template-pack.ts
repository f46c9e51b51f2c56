import {isUtf8} from 'node:buffer'
import {isDeepStrictEqual} from 'node:util'
import {compareText} from '../common/data'
import {toLf} from '../common/encoding'
import {type Entry, fileEntry, isExecutable, type Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {ancestorsOf, isContained} from '../common/paths'

// A template as one text. Each file is a heading, `#### ns: "path" flags`, and then its lines. A line that could be
// taken for a heading or for git's conflict marker has a backslash in front. Line ends are told by a flag, so that a
// checkout may change those of the pack.

const PACK_VERSION = 1
const FIRST_LINE = `#### ns template pack ${PACK_VERSION}: the copy of the template. You may edit the files in it.`
const HEADING = /^#### ns: ("(?:[^"\\]|\\.)*")((?: [\w-]+)*)[ \t]*$/
const SPECIAL = /^\\*(?:#### ns|<{7} |>{7} )/
const FLAGS = ['base64', 'crlf', 'executable', 'link', 'no-final-newline']

interface Part {
  flags: string[]
  body: string[]
  index: number
}

export function writePack(files: Tree): Buffer {
  const sorted = [...files].sort(([a], [b]) => compareText(a, b))
  return Buffer.from([FIRST_LINE, ...sorted.flatMap(([file, entry]) => linesOf(file, entry)), ''].join('\n'))
}

function linesOf(file: string, entry: Entry): string[] {
  const given = entry.bytes.toString()
  const isCrlf = given.includes('\r\n') && !/(?<!\r)\n/.test(given)
  const plain = isCrlf ? given.replaceAll('\r\n', '\n') : given
  const isText = isUtf8(entry.bytes) && !/[\0\r]/.test(plain)
  const lines = isText ? plain.split('\n') : [...(entry.bytes.toString('base64').match(/.{1,76}/g) ?? []), '']
  const isEnded = lines.at(-1) === ''
  const holds = [!isText, isText && isCrlf, isExecutable(entry), entry.link, !isEnded]
  const heading = ['#### ns:', JSON.stringify(file), ...FLAGS.filter((_flag, index) => holds[index])].join(' ')
  return [heading, ...(isEnded ? lines.slice(0, -1) : lines).map((line) => (SPECIAL.test(line) ? `\\${line}` : line))]
}

export function readPack(bytes: Buffer, packFile: string): Tree {
  const fail = (message: string, index: number): InputError =>
    new InputError(`${message} Fix it, or restore the file from version control.`, {file: packFile, line: index + 1})
  const lines = toLf(bytes.toString())
    .replace(/^\uFEFF|\n$/g, '')
    .split('\n')
  const version = Number(/^#### ns template pack (\d+)/.exec(lines[0] ?? '')?.[1])
  if (version > PACK_VERSION) throw new InputError('A newer ns wrote this pack. Upgrade ns.', {file: packFile, line: 1})
  if (version !== PACK_VERSION || !isUtf8(bytes)) throw fail('This is not a pack of a template, in UTF-8.', 0)

  const parts = new Map<string, Part>()
  const repeats: [file: string, first: Part, again: Part][] = []
  let body: string[] | undefined
  for (const [index, line] of [...lines.entries()].slice(1)) {
    if (body && (!SPECIAL.test(line) || line.startsWith('\\'))) {
      body.push(SPECIAL.test(line) ? line.slice(1) : line)
      continue
    }
    if (/^[<>]{7} /.test(line)) throw fail('A git merge left conflict markers here.', index)
    const [, quoted = '', words = ''] = HEADING.exec(line) ?? []
    const [file, flags] = [pathOf(quoted), words.split(' ').slice(1)]
    if (!isContained(file) || !flags.every((flag) => FLAGS.includes(flag))) {
      throw fail('This is not the heading of a file.', index)
    }
    const [first, part] = [parts.get(file), {flags, body: (body = []), index}]
    if (first) repeats.push([file, first, part])
    else parts.set(file, part)
  }
  // git keeps both where two branches add the same file, and it sees them at different places.
  for (const [file, first, again] of repeats) {
    if (!isDeepStrictEqual(entryOf(first), entryOf(again))) throw fail(`The pack has ${file} twice.`, again.index)
  }
  for (const [file, {index}] of parts) {
    if (ancestorsOf(file).some((folder) => parts.has(folder))) throw fail(`${file} would be inside a file.`, index)
  }
  return new Map([...parts].sort(([a], [b]) => compareText(a, b)).map(([file, part]) => [file, entryOf(part)]))
}

function pathOf(quoted: string): string {
  try {
    const file = JSON.parse(quoted) as string
    return file.includes('//') || file.endsWith('/') ? '' : file
  } catch {
    return ''
  }
}

function entryOf({flags, body}: Part): Entry {
  const text = [...body, ...(flags.includes('no-final-newline') ? [] : [''])].join(
    flags.includes('crlf') ? '\r\n' : '\n',
  )
  const bytes = Buffer.from(text, flags.includes('base64') ? 'base64' : 'utf8')
  return flags.includes('link') ? {bytes, mode: 0o777, link: true} : fileEntry(bytes, flags.includes('executable'))
}
