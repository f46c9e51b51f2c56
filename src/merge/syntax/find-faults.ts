import {countOf, once} from '../../common/data'
import {dataFaults} from '../data/data-faults'
import {mapVersions, type Versions} from '../versions'
import {definitionsIn} from './definitions'
import {type Fault, NO_PARSE, repetitions} from './fault'
import {importsIn} from './imports'
import {javascriptFaults} from './javascript-faults'
import type {Language} from './languages'
import {pythonFaults} from './python-faults'
import {readLines, unmatchedBrackets} from './read-lines'
import {readXml} from './read-xml'

/** Tells what is wrong with a merged text, if anything. */
export type SyntaxCheck = (merged: string) => Fault | undefined

/**
 * A merge is to blame only for faults that the three versions do not account for. They are parsed only if the merged
 * text has a fault.
 */
export function createSyntaxCheck(path: string, language: Language, versions: Versions): SyntaxCheck {
  const faultsOf = (text: string): Fault[] => findFaults(text, path, language)
  const known = once(() => mapVersions(versions, (text) => countOf(text === '' ? [] : faultsOf(text))))
  return (merged) =>
    [...countOf(faultsOf(merged))].find(([fault, count]) => {
      // What a parser finds in a text says nothing about versions that it cannot read.
      if (
        !fault.includes('bracket') &&
        fault !== NO_PARSE &&
        known().mine.has(NO_PARSE) &&
        known().next.has(NO_PARSE)
      ) {
        return false
      }
      const {old, mine, next} = mapVersions(known(), (counts) => counts.get(fault) ?? 0)
      return count > Math.max(old, mine, next, mine + next - old)
    })?.[0]
}

export function findFaults(text: string, path: string, language: Language): Fault[] {
  return [
    ...syntaxFaults(text, path, language),
    ...repetitions(definitionsIn(text, path, language).map(({name}) => name)),
  ]
}

function syntaxFaults(text: string, path: string, language: Language): Fault[] {
  const lines = once(() => readLines(text, language))
  const {format, parser} = language
  if (parser === 'xml') return readXml(text) ? [] : [NO_PARSE]
  if (parser === 'python') {
    const imported = importsIn(text, language).flatMap(({key, names}) => (key.startsWith('from') ? names : []))
    return [
      ...pythonFaults(text, lines()),
      ...repetitions(imported.map((name) => `the import "${name.split(' ').at(-1)}"`)),
    ]
  }
  const parsed = format ? dataFaults(text, format, path) : parser && javascriptFaults(text, path)
  if (parsed && !parsed.includes(NO_PARSE)) return parsed
  if (language.blocks === 'none') return parsed ?? []
  const imports = lines().filter(
    ({code, parent}) => parent < 0 && /^(?:@?import|use|using)\s/.test(code) && !/[({]$/.test(code),
  )
  return [
    ...(parsed ?? []),
    ...unmatchedBrackets(lines()).map(({bracket}) => `would have a bracket "${bracket}" with no partner`),
    ...repetitions(imports.map(({text: line}) => line.trim())),
  ]
}
