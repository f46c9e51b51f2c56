import {withoutCredentials} from './credentials'

export interface Place {
  file?: string
  line?: number
}

/** Bad usage, input or template: exit 2, with no stack trace. */
export class InputError extends Error {
  readonly file?: string
  readonly line?: number

  constructor(message: string, place: Place = {}) {
    super(withoutCredentials(message))
    this.file = place.file
    this.line = place.line
  }
}

/** The run gave way to protect the user's code: exit 1, reported as a conflict. */
export class StopError extends Error {
  constructor(
    message: string,
    readonly path: string,
    readonly remedy: string,
  ) {
    super(message)
  }
}

/** Ctrl-C, after everything has been put back. */
export class InterruptedError extends Error {
  constructor() {
    super('Interrupted.')
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The code of a failed system call, such as ENOENT. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined
}

export function describePlace({file, line}: Place): string {
  return line === undefined ? (file ?? '') : `${file}:${line}`
}

/** Gives nothing where the input is bad. A bug is still thrown. */
export function orNothing<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}
