import {asText, entriesOf, own} from '../../common/data'
import {contentHash, fileEntry, type Tree} from '../../common/entry'
import {baseName} from '../../common/paths'
import {errorAt} from '../../yaml/read-yaml'
import type {Spec} from '../config-schema'
import {choicesOf, isListType} from '../specs/limits'
import {ADDED_FOLDER, copyOf, type Layer, layersOf, type Member, memberOfFile, type Template} from '../template'
import {filesBelow, inCopy, stackLayers} from './combine-layers'

// The copy holds the first template at its root, and each added one, whole, in a folder of its own.

export const ORDER_FILE = `${ADDED_FOLDER}/order`

/** The folders of the copy's templates, in order. `recorded` are those that the lock knows. */
export function memberFoldersOf(copy: Tree, recorded: readonly string[]): string[] {
  const present = [...copy.keys()].filter((file) => file !== memberOfFile(file)).map(memberOfFile)
  const folders = new Set(['', ...present.sort(), ...recorded])
  const names = copy.get(ORDER_FILE)?.bytes.toString().split(/\s+/) ?? []
  return [...new Set(['', ...names.map(folderOfAdded).filter((folder) => folders.has(folder)), ...folders])]
}

export function folderOfAdded(name: string): string {
  return `${ADDED_FOLDER}/${name}`
}

/** What belongs to one template, of anything that goes by the files of the copy. */
export function shareOf<T>(byFile: ReadonlyMap<string, T>, folder: string): Map<string, T> {
  return folder === '' ? new Map([...byFile].filter(([file]) => memberOfFile(file) === '')) : filesBelow(byFile, folder)
}

/** Makes one template of a code base's templates. */
export function joinMembers(members: readonly Member[]): Template {
  const [first, ...added] = members as [Member, ...Member[]]
  if (added.length === 0) return first.template
  const order = fileEntry(Buffer.from(added.map(({folder}) => `${baseName(folder)}\n`).join('')))
  const files = new Map([
    ...members.flatMap((member) =>
      [...copyOf(member.template)].map(([file, entry]) => [inCopy(member, file), entry] as const),
    ),
    [ORDER_FILE, order],
  ])
  const all = members.flatMap((member) =>
    layersOf(member.template).map((layer) => ({
      ...layer,
      folder: layer.folder === '' ? member.folder : inCopy(member, layer.folder),
      member: member.folder,
    })),
  )
  // A parent that two of them extend stands once, where it comes first.
  const layers = all.filter(
    (layer, index) => layer.folder === layer.member || !all.slice(0, index).some((other) => isSameLayer(other, layer)),
  )
  return stackLayers({...first.template, files}, layers)
}

function isSameLayer(a: Layer, b: Layer): boolean {
  return (
    a.member !== b.member &&
    a.files.size === b.files.size &&
    [...a.files].every(([file, entry]) => {
      const other = b.files.get(file)
      return other !== undefined && contentHash(other) === contentHash(entry)
    })
  )
}

/** Templates that ask a question of one name share its answer, so one answer must be able to suit them all. */
export function checkSharedQuestions({layering, config}: Template): void {
  const configs = [...(layering?.configs?.values() ?? [])]
  const shapeOf = (spec: Spec): string =>
    isListType(spec) ? 'list' : spec.type === 'set' || spec.type === 'boolean' ? spec.type : 'single'
  const valuesOf = (spec: Spec): string[] | undefined => choicesOf(spec)?.map(({value}) => asText(value))
  const clash = (a: Spec, b: Spec): boolean =>
    (a.type !== 'any' && b.type !== 'any' && shapeOf(a) !== shapeOf(b)) ||
    valuesOf(a)?.some((value) => valuesOf(b)?.includes(value) ?? true) === false
  for (const [index, later] of configs.entries()) {
    for (const [name, spec] of entriesOf(later.general)) {
      const earlier = configs
        .slice(0, index)
        .find(({general}) => own(general, name) && clash(own(general, name) ?? {}, spec ?? {}))
      if (!earlier) continue
      const both = `The templates ${asText(earlier.name ?? 'without a name')} and ${asText(later.name ?? 'without a name')} both ask "${name}"`
      throw errorAt(
        config,
        ['general', name],
        `${both}, and no one answer suits both. Rename the question in one of them.`,
      )
    }
  }
}
