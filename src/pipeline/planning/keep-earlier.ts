// A template that is added may bring a file, a key or a line to ignore that the project has already. The two become one,
// and removing the template would take the project's along. So the lock remembers them.
import {entryOf, type DiskView} from '../../codebase/disk-view'
import {entriesOf, own, valueAt} from '../../common/data'
import {digest, textOfEntry} from '../../common/entry'
import type {Lock} from '../../lock/lock'
import {storedTextOf} from '../../lock/old-text'
import type {Earlier} from '../../lock/origin'
import {splitLines} from '../../merge/conflicts'
import {pathOfKey} from '../../merge/package/package-keys'
import {offeredKeysOf, type PackageOffer} from '../../merge/package/package-offer'
import {languageOf} from '../../merge/syntax/languages'
import type {GeneratedFile} from '../../render/generated-file'
import type {Inputs} from '../inputs'
import {packageJsonOf} from '../open/baseline'

function linesOf(text: string): string[] {
  return splitLines(text).flatMap((line) => line.trim() || [])
}

function givenText(path: string, lock: Lock): string | undefined {
  const record = lock.files.find((file) => file.path === path)
  return record && storedTextOf(record)
}

/** The record after a run. It lasts for as long as the project has an added template. */
export function earlierAfter(
  {codeBase, newCopy}: Inputs,
  files: readonly GeneratedFile[],
  offer: PackageOffer,
  disk: DiskView,
): Earlier | undefined {
  const {lock, dir, members} = codeBase
  const {earlier} = lock.template
  if (!newCopy?.some(({folder}) => folder !== '' && !members.has(folder))) {
    return newCopy?.length === 1 ? undefined : earlier
  }
  const known = new Set([...lock.files.map(({path}) => path), ...lock.setupFiles.keys()])
  const [offered, data] = [new Set(offeredKeysOf(lock.packageKeys)), packageJsonOf(dir)]
  const lines = files
    .filter(({path, text}) => known.has(path) && languageOf(path, text).format === 'ignore')
    .map(({path, text}): [string, string[]] => {
      const [entry, given] = [entryOf(disk(path)), linesOf(givenText(path, lock) ?? text)]
      const mine = linesOf(entry ? textOfEntry(entry) : '').filter((line) => !given.includes(line))
      return [path, [...(own(earlier?.lines, path) ?? []), ...linesOf(text).filter((line) => mine.includes(line))]]
    })
  return {
    files: [
      ...(earlier?.files ?? []),
      ...files.map(({path}) => path).filter((path) => !known.has(path) && entryOf(disk(path))),
    ],
    keys: [
      ...(earlier?.keys ?? []),
      ...new Set(
        offeredKeysOf(offer).filter((key) => !offered.has(key) && valueAt(data, pathOfKey(key)) !== undefined),
      ),
    ],
    lines: {...earlier?.lines, ...Object.fromEntries(lines.filter(([, found]) => found.length > 0))},
  }
}

function earlierIfRemoving({codeBase: {lock, members}, newCopy}: Inputs): Earlier | undefined {
  const removes = newCopy && [...members.keys()].some((folder) => !newCopy.some((member) => member.folder === folder))
  return removes ? lock.template.earlier : undefined
}

/** For a run that removes a template: the lock as if no template had given those keys. */
export function withoutEarlierKeys(inputs: Inputs): Lock {
  const [{lock}, keys] = [inputs.codeBase, earlierIfRemoving(inputs)?.keys]
  if (!keys) return lock
  const [template, setup, listed, resolved] = (['template', 'setup', 'listed', 'resolved'] as const).map(
    (part) => new Map([...lock.packageKeys[part]].filter(([key]) => !keys.includes(key))),
  )
  return {...lock, packageKeys: {template, setup, listed, resolved} as PackageOffer}
}

/** The same for files and lines, as far as the other templates do not give them. */
export function withoutEarlierFiles(lock: Lock, inputs: Inputs, generated: readonly GeneratedFile[]): Lock {
  const earlier = earlierIfRemoving(inputs)
  if (!earlier) return lock
  const textOf = (path: string): string | undefined => generated.find((file) => file.path === path)?.text
  const texts = new Map(
    entriesOf(earlier.lines).flatMap(([path, lines]) => {
      const isGone = (line: string): boolean =>
        lines.includes(line.trim()) && !linesOf(textOf(path) ?? '').includes(line.trim())
      const given = givenText(path, lock)
      return given === undefined
        ? []
        : [
            [
              path,
              splitLines(given)
                .filter((line) => !isGone(line))
                .join(''),
            ] as const,
          ]
    }),
  )
  const files = lock.files
    .filter(({path, secret}) => secret || !earlier.files.includes(path) || textOf(path) !== undefined)
    .map((file) => {
      const text = texts.get(file.path)
      return text === undefined ? file : {...file, hash: digest(text), text: undefined, formatted: undefined}
    })
  return {
    ...lock,
    files,
    rendered: new Map([...(lock.rendered ?? []), ...[...texts.values()].map((text) => [digest(text), text] as const)]),
  }
}
