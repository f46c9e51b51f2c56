import {looseFingerprint} from './fingerprint'

const IMPORT = /^[ \t]*import(?=[\s{*'"])\s*(?:type\s+|static\s+)?/

/**
 * Fingerprints of what a line imports and from where. Either one lets a removed import stay removed when the template
 * rewrites the rest of the line.
 */
export function importFingerprintsOf(line: string): [subject: string, module: string] | undefined {
  const keyword = IMPORT.exec(line)
  if (!keyword) return undefined
  const rest = line.slice(keyword[0].length)
  const subject = /^(?:[\w$.]+|\{[^}]*\}?|\*\s*as\s+[\w$]+|['"][^'"]*)/.exec(rest)?.[0] ?? rest
  const module = /['"]([^'"]*)/.exec(rest)?.[1] ?? subject
  return [looseFingerprint(subject.replace(/^['"]/, '')), looseFingerprint(module)]
}
