import {plainPackageName} from '../syntax/definitions'
import {fieldsOf, isEntry, type Node, stringOf} from './tree'

/** Keys that tell one map in a list from another, the surest first. */
export const NAMING_KEYS = [
  'id',
  'name',
  'key',
  'uses',
  'repo',
  'package-ecosystem',
  'label',
  'title',
  'files',
  'path',
  'source',
  'url',
  'run',
]

/** Fields that tell apart two items of one name. */
const TELLING_FIELDS = [
  'kind',
  'metadata.name',
  'metadata.namespace',
  'directory',
  'directories',
  'mountPath',
  'effect',
]

/** Those that do so even where one item leaves them out, by the key that names the items. */
const SUBJECT_FIELDS = new Map([
  ['uses', ['with.repository', 'with.path', 'with.name']],
  ['package-ecosystem', ['target-branch']],
  ['source', ['target']],
])

function fieldOf(node: Node | undefined, key: string): Node | undefined {
  return node && fieldsOf(node).find((field) => field.key === key)?.node
}

/** With no key, it is what names a Kubernetes object, or a list such as `["plugin", {options}]`. */
export function identityOf(node: Node, key: string): string | undefined {
  if (key === 'uses') return fieldOf(node, key)?.value.replace(/@[^@]*$/, '')
  if (key !== '') return fieldOf(node, key)?.value
  if (node.kind === 'list') return node.items.find(isEntry)?.node.value
  const name = fieldOf(fieldOf(node, 'metadata'), 'name')
  return name && `${fieldOf(node, 'kind')?.value} ${name.value}`
}

/** With `isSure`, the first item of a list names it only where its options follow. */
export function titleOf(node: Node, isSure = false): string | undefined {
  if (isSure && node.kind === 'list' && node.items.filter(isEntry)[1]?.node.kind !== 'map') return undefined
  for (const key of ['', ...NAMING_KEYS]) {
    const identity = identityOf(node, key)
    if (identity !== undefined) return `${key} ${identity}`
  }
  return undefined
}

/** A list item in a few words, which are the same for two items only if they are one thing. */
export function nameOf(node: Node): string {
  const naming = fieldOf(node, 'id') ?? fieldOf(node, 'name') ?? node
  const name = stringOf(naming) ?? naming.text.trim().replace(/\s+/g, ' ')
  const mount = fieldOf(node, 'mountPath')
  return mount ? `${name} at ${stringOf(mount)}` : name
}

/** Whether two collections in one place have half of what they hold in common, or have nothing to be named by. */
export function areAlike(a: Node, b: Node): boolean {
  if (a.kind !== b.kind || a.kind === 'scalar' || !isOfOneKind(a, b)) return false
  // A step's command is what it does, and no name.
  const isNamed = a.kind === 'list' || [a, b].some((node) => !(titleOf(node) ?? 'run ').startsWith('run '))
  const [left, right] = [a, b].map((node) =>
    (node.kind === 'map' ? fieldsOf(node) : node.items.filter(isEntry)).map(
      (item) => item.key + (isNamed ? item.node.value : ''),
    ),
  ) as [string[], string[]]
  const others = new Set(right)
  return 2 * left.filter((part) => others.has(part)).length >= Math.min(left.length, right.length)
}

export function isOfOneKind(a: Node, b: Node): boolean {
  return [a, b].some((node) => !fieldOf(node, 'metadata')) || fieldOf(a, 'kind')?.value === fieldOf(b, 'kind')?.value
}

/** Whether two steps have no names, and one's command has all the words of the other's. */
export function runAlike(...steps: (Node | undefined)[]): boolean {
  const [one, other] = steps.map((step) =>
    step && titleOf(step)?.startsWith('run ') ? (stringOf(fieldOf(step, 'run') ?? step)?.split(/\s+/) ?? []) : [],
  )
  const holds = (all: string[] = [], some: string[] = []): boolean =>
    some.length > 0 && some.every((word) => all.includes(word))
  return holds(one, other) || holds(other, one)
}

/** An option of a command may well stand twice in a list, and belongs with the item after it. */
export function isFlag(node: Node | undefined): boolean {
  return node !== undefined && /^--?[a-z][\w-]*$/i.test(stringOf(node) ?? '')
}

/** Whether two items differ in a field that is no name alone, but tells apart two of one name. */
export function areToldApart(a: Node, b: Node): boolean {
  const valuesOf = (field: string): (string | undefined)[] =>
    [a, b].map((node) => field.split('.').reduce(fieldOf, node as Node | undefined)?.value)
  const differs = (field: string): boolean => new Set(valuesOf(field)).size > 1
  return (
    TELLING_FIELDS.some((field) => differs(field) && !valuesOf(field).includes(undefined)) ||
    (SUBJECT_FIELDS.get(titleOf(a)?.split(' ')[0] ?? '') ?? []).some(differs)
  )
}

const ADDRESSES =
  /port|volume|host|addr|server|peer|endpoint|url|expose|dns|broker|seed|upstream|link|mount|device|listen|origin/i
const PACKAGES = /dep|requir|image|package|plugin|service/i

/** The package or the variable that `lint>=2`, `lint`, `node:20.1` or `PORT=80` is about. `path` is the list's. */
export function subjectOf(node: Node | undefined, path: string): string {
  const text = (node && stringOf(node)) ?? ''
  const [, name = '', version] =
    /^([@a-z_-][\w./-]*)(?:$|\s*(?:[<>=;[]|[~!]=|@\s*(?:[\^~<>=*]|v?\d|[a-z]+$)|:\s*(v?\d.*)))/i.exec(text) ?? []
  // A matrix lists choices.
  if (/(?:^|\.)matrix\./.test(path)) return ''
  if (version === undefined) return /dep|requir|extras/i.test(path) ? plainPackageName(name) : name
  // After a colon, a bare number may as well be a port.
  const key = path.slice(path.lastIndexOf('.') + 1)
  return !ADDRESSES.test(key.replace(/import|export|support|report/i, '')) &&
    (PACKAGES.test(key) || /^v|^\d+[.-]/.test(version))
    ? name
    : ''
}
