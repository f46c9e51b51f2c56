import {entryOf} from '../../codebase/disk-view'
import {countOf, groupBy, once} from '../../common/data'
import {decode} from '../../common/encoding'
import {digest} from '../../common/entry'
import {ancestorsOf, type PathTest} from '../../common/paths'
import {isText, type Lock, type LockedFile, syntaxOf} from '../../lock/lock'
import {oldTextOf} from '../../lock/old-text'
import type {Atom} from '../../markers/parse-text'
import {findEdits} from '../../merge/edits/find-edits'
import {type Merged, mergeText} from '../../merge/merge-text'
import type {GeneratedFile} from '../../render/generated-file'
import {findImports} from '../find-imports'
import type {LeftAlone} from '../plan'
import type {PlanContext, SampleTest} from '../plan-context'

// A starter's README and sample code exist to be replaced. What the template later does to them is of no use there.

const LEAST_SHARE_KEPT = 0.6

/** Whether the user has kept too few of the template's lines. Formatting, moved lines and custom code lose none. */
export function isRewritten({sides}: Pick<Merged, 'sides'>): boolean {
  const wordy = (atoms: readonly Atom[]): string[] =>
    atoms.flatMap(({kind, open}) => (kind === 'line' && open.replace(/[^\p{L}\p{N}]+/gu, '')) || [])
  const edits = findEdits(sides)
  const added = countOf(wordy(edits.flatMap((edit) => edit.added)))
  const removed = countOf(wordy(edits.flatMap((edit) => edit.removed)))
  const lost = [...removed].reduce((sum, [key, count]) => sum + Math.max(count - (added.get(key) ?? 0), 0), 0)
  return wordy(sides.old).length - lost < LEAST_SHARE_KEPT * wordy(sides.old).length
}

/** Tells why a file that is new in the template is only more of the sample code that the project has replaced. */
export function createSampleTest(generated: readonly GeneratedFile[], context: PlanContext): SampleTest {
  const isInOwnFolder = createOwnFolderTest(context)
  const locked = once(() => new Map(context.lock.files.map((old) => [old.path, old])))
  const importsRemoved = ({path, text}: GeneratedFile): boolean =>
    findImports(text, path).some(({names, candidatesFrom}) => {
      const target = candidatesFrom(path).find((candidate) => locked().has(candidate))
      const old = locked().get(target ?? '')
      if (!old || !isGivenUp(old, context)) return false
      const mine = entryOf(context.disk(old.path))
      const words = new Set(mine && decode(mine.bytes).text.match(/[\w$]+/g))
      return !mine || names.some((name) => !words.has(name))
    })
  const isNeeded = ({path: wanted}: GeneratedFile): boolean =>
    generated.some(({path, text}) => {
      const old = locked().get(path)
      const imports = old ? findImports(text, path) : []
      return old && imports.some((one) => one.candidatesFrom(path).includes(wanted)) && !isGivenUp(old, context)
    })
  return (file) => {
    // A file for an instance in ns.yml is one that the user asked for.
    if (!file.id.startsWith('standard:')) return undefined
    if (isInOwnFolder(file.path)) return 'folder'
    return importsRemoved(file) && !isNeeded(file) ? 'imports' : undefined
  }
}

/** The root is never the user's alone, since that is where a starter's new tools put their settings. */
function createOwnFolderTest(context: PlanContext): PathTest {
  const {lock, rules} = context
  const byFolder = once(() => {
    const files = lock.files.filter(({path, once}) => !once && !rules.isIgnored(path))
    const entries = files.flatMap((old) => ancestorsOf(old.path).map((folder) => ({folder, old})))
    return groupBy(entries, ({folder}) => folder)
  })
  const verdicts = new Map<string, boolean>()
  return (path) => {
    const folder = ancestorsOf(path).find((above) => byFolder().has(above))
    if (folder === undefined) return false
    const files = byFolder().get(folder) ?? []
    if (!verdicts.has(folder)) {
      verdicts.set(
        folder,
        files.every(({old}) => isGivenUp(old, context)),
      )
    }
    return verdicts.get(folder) ?? false
  }
}

function isGivenUp(old: LockedFile, {disk, lock}: PlanContext): boolean {
  const mine = entryOf(disk(old.path))
  if (!mine) return true
  if (!isText(old) || mine.link) return digest(mine.bytes) !== old.hash
  const texts = {mine: decode(mine.bytes).text}
  const {text} = oldTextOf(old, lock, texts)
  const how = {path: old.path, syntax: syntaxOf(old), mayLackMarkers: lock.template.adopted}
  return isRewritten(mergeText({...texts, old: text, next: text, ...how}))
}

export function leftAlone(
  reason: LeftAlone['reason'],
  file: GeneratedFile,
  old: LockedFile | undefined,
  lock: Lock,
): LeftAlone {
  const hasTexts = isText(file) && (!old || isText(old))
  const was = old && hasTexts ? oldTextOf(old, lock, {mine: '', next: file.text}).text : undefined
  return {path: file.path, reason, texts: hasTexts ? {old: was, next: file.text} : undefined}
}
