import {hasStandIn} from '../regions/stand-ins'
import {isBlankLine, type Line} from '../syntax/read-lines'

// What a line does, as far as its first words tell in most languages.

const DECORATOR = /^@[\w.]+(?:\(.*\))?$|^#\[.*\]$/
const HEAD_WITHOUT_BRACES = /^(?:else|(?:else )?(?:if|for|while) ?\(.*\))$/
const DEFINITION =
  /^(?:(?:export|default|async|const|let|var|ARG|ENV) )*(?:(?:class|def|fn|func|function) ([\w$]+)|([\w$.-]+) ?=(?!=))/

/** Whether a line is about the one below it, as a decorator or a comment is. */
export function leadsIn(line: Line): boolean {
  const {code, key} = line
  if (isBlankLine(line) || line.startsInString || hasStandIn(key) || key.includes('ns__')) return false
  return code === '' || code.endsWith('\\') || DECORATOR.test(code) || HEAD_WITHOUT_BRACES.test(code)
}

/** Whether a line goes on from the one above it. */
export function followsOn({code}: Line): boolean {
  return /^(?:\.[a-z_$][\w$]*\(|\?\.|&&|\|\||(?:catch|elif|else|except|finally)\b)/i.test(code)
}

/** The name that a line defines or assigns to. */
export function definedBy({code}: Line): string | undefined {
  return DEFINITION.exec(code.replace(/\s+/g, ' '))?.slice(1).find(Boolean)
}
