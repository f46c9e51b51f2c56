import {parse, type ParseError, printParseErrorCode} from 'jsonc-parser'
import {type Data, isData} from '../../common/data'
import {decode, lineAt} from '../../common/encoding'
import {InputError} from '../../common/errors'

/** The object that a text holds, or where and why it holds none. */
export function parseJsonObject(text: string): {data: Data} | {line: number; problem: string} {
  try {
    const data: unknown = JSON.parse(text)
    return isData(data) ? {data} : {line: 1, problem: 'expected an object'}
  } catch {
    const errors: ParseError[] = []
    parse(text, errors, {disallowComments: true})
    const words = errors[0] ? printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&') : 'syntax error'
    return {line: lineAt(text, errors[0]?.offset ?? 0), problem: words.toLowerCase()}
  }
}

export function readJsonObject(bytes: Buffer, file: string): Data {
  const parsed = parseJsonObject(decode(bytes).text)
  if ('data' in parsed) return parsed.data
  throw new InputError(`Invalid JSON: ${parsed.problem}. Fix the file, and run ns again.`, {file, line: parsed.line})
}

/** For where a file that is absent or broken may count as empty. */
export function peekJsonObject(bytes: Buffer | undefined): Data {
  const parsed = bytes && parseJsonObject(decode(bytes).text)
  return parsed && 'data' in parsed ? parsed.data : {}
}
