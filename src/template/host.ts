import type {Spec} from './config-schema'

export interface Question {
  name: string
  description: string
  spec: Spec
  default: unknown
}

/** What the engine needs of whoever runs it. The engine itself never prints, prompts or listens for signals. */
export interface Host {
  /** Absent where nobody can be asked. */
  prompts?: {
    ask: (question: Question) => Promise<unknown>
    confirm: (message: string) => Promise<boolean>
  }
  /** Runs a long step, showing its title. */
  step: <T>(title: string, work: () => Promise<T>) => Promise<T>
  /** Runs work that must clean up after Ctrl-C, and so is told of it by the signal in place of being killed. */
  shield: <T>(work: (signal: AbortSignal) => Promise<T>) => Promise<T>
  /** Where the output of an interactive setup command goes. Absent, it is captured. */
  terminal?: NodeJS.WriteStream
}

export const SILENT_HOST: Host = {
  step: (_title, work) => work(),
  shield: (work) => work(new AbortController().signal),
}
