export interface FormatRequest {
  /** From the code base. The file need not exist. */
  path: string
  text: string
}

/** Nothing for a file that the formatter does not know, or is told to ignore. */
export type FormatReply = {problem: string} | {text: string} | undefined

export interface Formatter {
  name: string
  /** The folder whose package.json lists it, or else the code base. */
  root: string
  /** Whether it gives this file back as it is when it does not know its language. */
  mayEcho?: (path: string) => boolean
  /** It is another way to run the formatter after it, which speaks for both. */
  isVariant?: boolean
  /** Absent if it is not installed. `ignoresNothing` shows what it would make of a file if it reached it. */
  format?: (requests: readonly FormatRequest[], options?: {ignoresNothing?: boolean}) => Promise<FormatReply[]>
}

export function firstLineOf(output: string): string {
  return output.trim().split('\n')[0]?.replace(/\s*━+/g, '').slice(0, 200) ?? ''
}
