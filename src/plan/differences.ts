import {isData, setValueAt, valueAt} from '../common/data'
import {decode, toLf} from '../common/encoding'
import {fileEntry, isTextEntry, sameBytes, type Entry} from '../common/entry'
import {PACKAGE_FILE} from '../common/paths'
import type {Difference} from '../common/report'
import {isText, type Lock, syntaxOf} from '../lock/lock'
import {type Atom, printText} from '../markers/parse-text'
import {splitLines} from '../merge/conflicts'
import {readJsonObject} from '../merge/data/json-text'
import {isRespaced} from '../merge/edits/compare-texts'
import {findEdits} from '../merge/edits/find-edits'
import {mergeText} from '../merge/merge-text'
import {editJson} from '../merge/package/edit-json'
import {isTemplateValue, pathOfKey, withCodeDir} from '../merge/package/package-keys'
import {offered, offeredKeysOf, type PackageOffer} from '../merge/package/package-offer'
import {localise} from '../merge/regions/code-dir'
import {languageOf} from '../merge/syntax/languages'
import {entryOfGenerated, type GeneratedFile} from '../render/generated-file'
import {unifiedDiff} from './add-diffs'
import {lockFile} from './lock-file'
import type {PlanContext} from './plan-context'

/** Stands for each line of a region or a replacement, so that the lines around it keep their numbers. */
const LEFT_OUT = '…'

/** Nothing if the code base has the file as the template gives it, formatting and custom code aside. */
export function differenceOf(
  file: GeneratedFile,
  mine: Entry | undefined,
  {lock}: PlanContext,
): Difference | undefined {
  const {path, movedFrom: from} = file
  if (!mine) return {kind: 'absent', path, added: 0, removed: splitLines(file.text).length}
  const isTextual = isText(file) && isTextEntry(mine)
  const [given, present] = isTextual ? withoutCustomCode(file, mine, lock) : [entryOfGenerated(file), mine]
  if (from === undefined && sameBytes(given, present)) return undefined
  return {
    kind: from === undefined ? 'edited' : 'moved',
    path,
    from,
    ...countedDiff([from ?? path, given], [path, present]),
  }
}

/** The keys of the template's that the code base has changed or removed. Its own keys are no difference. */
export function differenceOfPackage(offer: PackageOffer, mine: Entry | undefined, codeDir: string): Difference[] {
  const keys = offeredKeysOf(offer).filter((key) => offered(offer, key) !== undefined)
  if (!mine) return keys.length === 0 ? [] : [{kind: 'absent', path: PACKAGE_FILE, added: 0, removed: keys.length}]
  const data = readJsonObject(mine.bytes, PACKAGE_FILE)
  const changed = keys.filter((key) => {
    const [present, given] = [valueAt(data, pathOfKey(key)), offered(offer, key)]
    return !isTemplateValue(present, given) && !(isData(present) && isData(given))
  })
  if (changed.length === 0) return []
  for (const key of changed) setValueAt(data, pathOfKey(key), withCodeDir(offered(offer, key), codeDir))
  const given = textEntry(editJson(decode(mine.bytes).text, data))
  return [{kind: 'edited', path: PACKAGE_FILE, ...countedDiff([PACKAGE_FILE, given], [PACKAGE_FILE, mine])}]
}

/** The user's text with its edits taken back, and as it is. */
function withoutCustomCode(file: GeneratedFile, {bytes}: Entry, lock: Lock): [Entry, Entry] {
  const {path, text, codeDir} = file
  const versions = {old: text, mine: toLf(decode(bytes).text), next: text}
  const how = {path, codeDir, syntax: syntaxOf(lockFile(file)), mayLackMarkers: lock.template.adopted}
  const {sides} = mergeText({...versions, ...how})
  const reverted = [...sides.mine]
  for (const {index, added, removed} of findEdits(sides).reverse()) reverted.splice(index, added.length, ...removed)
  const header = versions.mine.includes('ns__file') && file.kind === 'text' ? `${LEFT_OUT}\n` : ''
  const print = (atoms: readonly Atom[]): Entry => {
    const shown = atoms.map((atom) => ({
      ...atom,
      body: atom.body.replace(/\S.*/g, LEFT_OUT),
      lineEnd: atom.joinsNext ? '' : '\n',
    }))
    return textEntry(header + localise(printText({atoms: shown, tail: ''}), {lineEnd: '\n', codeDir}))
  }
  // In some languages a change of indentation alone is a difference.
  const isIndented = isRespaced({...sides, mine: reverted}, languageOf(path, text))
  return [print(isIndented ? sides.old : reverted), print(sides.mine)]
}

function textEntry(text: string): Entry {
  return fileEntry(Buffer.from(text))
}

function countedDiff(
  [from, given]: [string, Entry],
  [path, mine]: [string, Entry],
): Pick<Difference, 'added' | 'diff' | 'removed'> {
  if (sameBytes(given, mine)) return {added: 0, removed: 0}
  const diff = unifiedDiff([`a/${from}`, given], [`b/${path}`, mine])
  const count = (sign: string): number => diff.split('\n').filter((line, at) => at > 1 && line.startsWith(sign)).length
  return {added: count('+'), removed: count('-'), diff}
}
