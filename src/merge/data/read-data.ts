import type {DataFormat} from '../syntax/languages'
import {readIgnore, readIni} from './formats/read-ini'
import {readJson} from './formats/read-json'
import {readToml} from './formats/read-toml'
import {readYaml} from './formats/read-yaml'
import type {Node} from './tree'

/**
 * The tree's text has a line feed in front, so that the first item stands like any other. Nothing if it does not parse.
 */
export function readData(text: string, format: DataFormat): Node | undefined {
  const padded = `\n${text}`
  try {
    if (format === 'json') return readJson(padded)
    if (format === 'yaml') return readYaml(padded)
    if (format === 'toml') return readToml(padded)
    return format === 'ignore' ? readIgnore(padded) : readIni(padded, format)
  } catch (error) {
    // Nested deeper than the stack.
    if (error instanceof RangeError) return undefined
    throw error
  }
}
