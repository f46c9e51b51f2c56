export type Data = Record<string, unknown>
export type DataPath = readonly (number | string)[]

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value)
}

export function isScalar(value: unknown): value is boolean | number | string {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
}

/** Reads a key that a user named, so that `constructor` finds nothing inherited. */
export function own<T>(record: Record<string, T> | null | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined
}

export function valueAt(root: unknown, path: DataPath): unknown {
  return path.reduce<unknown>(
    (value, key) => (typeof value === 'object' ? own(value as Data | null, String(key)) : undefined),
    root,
  )
}

/** A copy of `root` with `value` at `path`; `undefined` removes the key or the item. */
export function withValueAt(root: unknown, path: DataPath, value: unknown): unknown {
  const [key, ...rest] = path
  if (key === undefined) return value
  const child = withValueAt(valueAt(root, [key]), rest, value)
  if (isList(root)) return child === undefined ? root.toSpliced(Number(key), 1) : root.toSpliced(Number(key), 1, child)
  const record = {...(isData(root) ? root : {}), [key]: child}
  return Object.fromEntries(Object.entries(record).filter(([, kept]) => kept !== undefined))
}

/**
 * Changes `root` itself, making maps on the way where there are none. A key named `__proto__` is a key like any other.
 */
export function setValueAt(root: Data, [key = '', ...rest]: readonly string[], value: unknown): void {
  const present = own(root, key)
  const child = rest.length === 0 ? value : isData(present) ? present : {}
  Object.defineProperty(root, key, {value: child, enumerable: true, writable: true, configurable: true})
  if (rest.length > 0) setValueAt(child as Data, rest, value)
}

export function entriesOf<T>(record: Record<string, T> | null | undefined): [string, T][] {
  return Object.entries(record ?? {})
}

export function mapValues<T, U>(
  record: Record<string, T> | null | undefined,
  change: (value: T, key: string) => U,
): Record<string, U> {
  return Object.fromEntries(entriesOf(record).map(([key, value]) => [key, change(value, key)]))
}

export function keysAtAnyDepth(value: unknown, keys = new Set<string>(), seen = new Set<unknown>()): Set<string> {
  if (typeof value !== 'object' || value === null || seen.has(value)) return keys
  seen.add(value)
  for (const [key, child] of Object.entries(value)) keysAtAnyDepth(child, isList(value) ? keys : keys.add(key), seen)
  return keys
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

export function countOf(keys: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>()
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1)
  return counts
}

/** A binary search: `test` must hold from some item on. It gives the length if it holds for none. */
export function firstIndexWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (test(items[middle] as T)) high = middle
    else low = middle + 1
  }
  return low
}

/** A value as a person would type it: text as it is, anything else as JSON. */
export function asText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '')
}

/** Orders by code unit, which no locale changes. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b)
}

export function once<T>(compute: () => T): () => T {
  let cached: {value: T} | undefined
  return () => (cached ??= {value: compute()}).value
}

/** Without the items that have the same JSON as an earlier one. */
export function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()]
}
