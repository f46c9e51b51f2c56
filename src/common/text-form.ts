import type {Encoding} from './encoding'

/** How a text lies on the disk. */
export interface TextForm {
  encoding: Encoding
  lineEnd: string
}

const ENCODINGS: Encoding[] = ['latin1', 'utf16be', 'utf16le', 'utf8-bom']

/** As the lock has it, such as `utf16le crlf`. Nothing for UTF-8 with line feeds. */
export function writeForm({encoding, lineEnd}: TextForm): string | undefined {
  return [encoding !== 'utf8' && encoding, lineEnd === '\r\n' && 'crlf'].filter(Boolean).join(' ') || undefined
}

export function readForm(form: unknown): TextForm {
  const words = typeof form === 'string' ? form.split(' ') : []
  return {
    encoding: ENCODINGS.find((known) => words.includes(known)) ?? 'utf8',
    lineEnd: words.includes('crlf') ? '\r\n' : '\n',
  }
}
