import {isDeepStrictEqual} from 'node:util'
import {isAlias, isMap, isNode, isScalar, isSeq, type Pair, parseDocument, type ParsedNode} from 'yaml'
import {type DataPath, isData, isList, valueAt, withValueAt} from '../common/data'
import {lineEndOf, withLineEnd} from '../common/encoding'
import {orNothing} from '../common/errors'
import {errorAt, parseYaml, type YamlFile} from './read-yaml'
import {appendChildren, type Child, type Parent, removeChild, replaceValue, spellInline, splice} from './splice-yaml'

/** Sets the value at `path`, or removes it if that is `undefined`; or gives the key at `path` a new name. */
export type YamlEdit = {path: DataPath; value: unknown} | {path: DataPath; renameTo: string}

/** Changes only the text of the nodes concerned, so that comments, order and layout stay. */
export function editYaml(yaml: YamlFile<unknown>, edits: readonly YamlEdit[]): YamlFile {
  if (lineEndOf(yaml.text) !== '\r') return edits.reduce(applyEdit, yaml as YamlFile)
  // The `yaml` package does not take a lone carriage return for a line end.
  const edited = editYaml({...yaml, text: yaml.text.replaceAll('\r', '\n')}, edits)
  return {...edited, text: withLineEnd(edited.text, '\r')}
}

function applyEdit(yaml: YamlFile, edit: YamlEdit): YamlFile {
  const {path} = edit
  const [target, value] =
    'renameTo' in edit ? [[...path.slice(0, -1), edit.renameTo], valueAt(yaml.data, path)] : [path, edit.value]
  const wanted = withValueAt('renameTo' in edit ? withValueAt(yaml.data, path, undefined) : yaml.data, target, value)
  if (isDeepStrictEqual(wanted, yaml.data)) return yaml

  const text = 'renameTo' in edit ? renameKey(yaml.text, path, edit.renameTo) : setValue(yaml, path, value, wanted)
  const data = tryParse(text, yaml.file)
  // Aliases of an edited node change with it, as whoever wrote them meant.
  const scope = /[\s[{,]\*[^\s]/.test(yaml.text) ? target.slice(0, -1) : []
  if (data && isDeepStrictEqual(valueAt(data, scope), valueAt(wanted, scope))) return {...yaml, text, data}
  throw errorAt(
    yaml,
    path,
    `Cannot change ${path.join('.')} safely: an anchor or a merge key is involved. Edit it by hand.`,
  )
}

function tryParse(text: string, file: string): YamlFile['data'] | undefined {
  return orNothing(() => parseYaml(text, file))
}

interface Reached {
  parent?: Parent
  child?: Child
  /** How many steps of the path the text spells out. */
  depth: number
}

function reach(text: string, path: DataPath): Reached {
  let node: unknown = parseDocument(text, {keepSourceTokens: true, uniqueKeys: false}).contents
  let reached: Reached = {depth: 0}
  for (const [depth, step] of path.entries()) {
    if (!isMap(node) && !isSeq(node)) break
    const parent = node as Parent
    const child = isMap(parent)
      ? parent.items.find(({key}) => isScalar(key) && String(key.value) === String(step))
      : parent.items[Number(step)]
    if (!child) return {parent, depth}
    reached = {parent, child, depth: depth + 1}
    node = isNode(child) ? child : child.value
  }
  return reached
}

function setValue(yaml: YamlFile, path: DataPath, value: unknown, wanted: unknown): string {
  const {parent, child, depth} = reach(yaml.text, path)
  if (!parent || !child) {
    const added = valueAt(wanted, path.slice(0, depth + 1))
    return appendChildren(yaml.text, parent, isSeq(parent) ? [added] : {[String(path[depth])]: added})
  }
  if (value === undefined && depth === path.length) return removeChild(yaml.text, parent, child)
  const [was, is] = [valueAt(yaml.data, path.slice(0, depth)), valueAt(wanted, path.slice(0, depth))]
  const alias = isNode(child) ? child : child.value
  if (isAlias(alias) && isData(was) && value !== undefined && depth < path.length) {
    // As a merge the alias stays, and the key can be set beside it.
    const text = splice(yaml.text, alias.range[0], alias.range[1], `{<<: *${alias.source}}`)
    return setValue({...yaml, text}, path, value, wanted)
  }
  if (isList(was) && isList(is) && was.length > 0 && isDeepStrictEqual(was, is.slice(0, was.length))) {
    const list = reach(yaml.text, [...path, was.length])
    if (list.parent && !list.child) return appendChildren(yaml.text, list.parent, is.slice(was.length))
  }
  const grown = depth === path.length && isData(was) && isData(is) ? Object.keys({...was, ...is}) : []
  if (grown.length === 0 || Object.keys(was ?? {}).length === 0) return replaceValue(yaml.text, parent, child, is)
  // Key by key, so that the comments inside the mapping stay.
  return editYaml(
    yaml,
    grown.map((key) => ({path: [...path, key], value: valueAt(is, [key])})),
  ).text
}

function renameKey(text: string, path: DataPath, name: string): string {
  const {child, depth} = reach(text, path)
  if (!child || depth < path.length) return text
  const [start, end] = (child as Pair<ParsedNode>).key.range
  return splice(text, start, end, spellInline(name, true))
}
