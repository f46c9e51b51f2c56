import type {YAMLException} from 'js-yaml'
import {InputError} from '../common/errors'
import {LIMITS} from '../common/limits'

/** A parser stumbles some way after a typo. This names the typo, where it is one that people commonly make. */
export function explainSyntaxError(error: YAMLException, text: string, file: string): InputError {
  const lines = text.split(/\r\n|\n|\r/)
  const index = error.mark?.line ?? 0
  const at = (lineIndex: number, message: string): InputError => new InputError(message, {file, line: lineIndex + 1})

  if (error.reason.includes('maxDepth')) {
    return at(index, `The nesting is too deep. The limit for a hierarchy is ${LIMITS.hierarchyLevels} levels.`)
  }
  if (error.reason.includes('maxTotalMergeKeys')) {
    return at(index, `With its merges expanded the file is over the limit of ${LIMITS.yamlNodes / 1e6} million nodes.`)
  }
  const conflict = lines.findIndex((line) => line.startsWith('<<<<<<<'))
  if (conflict >= 0) return at(conflict, 'The file has git conflict markers. Resolve the conflict first.')
  const fence = lines.findIndex((line) => line.startsWith('```'))
  if (fence >= 0) return at(fence, 'The file has a Markdown code fence. Remove the ``` lines.')

  const isContent = (line: string): boolean => !/^\s*(?:#|$)/.test(line)
  const previous = lines.findLastIndex((line, lineIndex) => lineIndex < index && isContent(line))
  for (const suspect of [previous, index]) {
    const line = lines[suspect] ?? ''
    if (/^ *\t/.test(line)) return at(suspect, 'The line is indented with a tab. YAML needs spaces.')
    if (/^ *[^\S \t]|:[^\S \t]/.test(line)) return at(suspect, 'The line has a no-break space. Use plain spaces.')
    const word = /^\s*([^\s"'[\]{}|>-]\S*)\s*$/.exec(line)?.[1]
    if (word && !word.endsWith(':')) return at(suspect, explainMissingColon(word))
  }
  return at(index, `Invalid YAML: ${error.reason}. Check the indentation, quotes and colons here and just above.`)
}

export function explainMissingColon(word: string): string {
  return word.includes(':')
    ? `"${word}" has text right after its colon. Remove that text, or put a space after the colon.`
    : `"${word}" has no colon. Write "${word}:".`
}
