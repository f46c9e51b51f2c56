// With no SHELL, oclif works out the user's shell, which ns never needs. On Windows that starts PowerShell, and in a
// container whose user has no name it throws.
const STAND_IN = 'unknown'

export function preventShellGuess(): void {
  process.env.SHELL ??= STAND_IN
}

/** Setup commands must not inherit the stand-in. */
export function restoreShell(): void {
  if (process.env.SHELL === STAND_IN) delete process.env.SHELL
}
