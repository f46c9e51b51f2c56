/** How a long step is shown, and how it hears of Ctrl-C. */
export interface Runner {
  /** Runs a long step, showing its title. */
  step: <T>(title: string, work: () => Promise<T>) => Promise<T>
  /** Runs work that must clean up after Ctrl-C, and so is told of it by the signal in place of being killed. */
  shield: <T>(work: (signal: AbortSignal) => Promise<T>) => Promise<T>
  /** Where the output of an interactive setup command goes. Absent, it is captured. */
  terminal?: NodeJS.WriteStream
}

/** For a program that is part of a step, and needs no line of its own. */
export function quietly(runner: Runner): Runner {
  return {...runner, step: (_title, work) => work()}
}
