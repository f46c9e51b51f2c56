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
  /** Its major version, as installed or else as listed. */
  major?: number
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

/** A formatter that a package.json lists. */
export interface Installation {
  packageName: string
  /** The package.json's folder. */
  root: string
  /** The package's folder, unless Yarn's Plug'n'Play has it. */
  folder?: string
  /** What Node needs to find the package. */
  nodeFlags: string[]
}

/** Where a formatter reads its configuration: the code base, or a mirror of it. */
export interface Home {
  codeDir: string
  root: string
}
