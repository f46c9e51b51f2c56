import {isDeepStrictEqual} from 'node:util'
import {asText, type Data, isData, setValueAt} from '../../common/data'
import {CODE_DIR} from '../regions/code-dir'

/** The leaves of a package.json, by the JSON of their path. An array or an empty object is one leaf. */
export type PackageKeys = ReadonlyMap<string, unknown>

export function keysOfPackage(data: Data, above: string[] = []): Map<string, unknown> {
  return new Map(
    Object.entries(data).flatMap(([name, value]): [string, unknown][] =>
      isData(value) && Object.keys(value).length > 0
        ? [...keysOfPackage(value, [...above, name])]
        : [[keyOfPath(...above, name), value]],
    ),
  )
}

/** A value of the template's, with the code directory where it stands for it. */
export function withCodeDir(value: unknown, codeDir: string): unknown {
  return value === undefined
    ? value
    : JSON.parse(JSON.stringify(value).replaceAll(CODE_DIR, () => JSON.stringify(codeDir).slice(1, -1)))
}

/** Whether the user's value is the template's, wherever the code base lay when it was written. */
export function isTemplateValue(mine: unknown, value: unknown): boolean {
  const parts = asText(value)
    .split(CODE_DIR)
    .map((part) => part.replace(/\W/g, '\\$&'))
  return parts.length > 1
    ? new RegExp(`^${parts.join('(?:/|[A-Za-z]:).*')}$`).test(asText(mine))
    : isDeepStrictEqual(mine, value)
}

export function packageOfKeys(keys: PackageKeys, codeDir: string): Data {
  const data = {}
  for (const [key, value] of keys) setValueAt(data, pathOfKey(key), withCodeDir(value, codeDir))
  return data
}

export function keyOfPath(...path: string[]): string {
  return JSON.stringify(path)
}

export function pathOfKey(key: string): string[] {
  return JSON.parse(key) as string[]
}
