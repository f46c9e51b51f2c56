import type {Runner} from '../setup/runner'
import type {Spec} from '../template/config-schema'

export interface Question {
  name: string
  description: string
  spec: Spec
  default: unknown
}

/** What a use case needs of whoever runs it. It never prints, prompts or listens for signals itself. */
export interface Host extends Runner {
  /** Absent where nobody can be asked. */
  prompts?: {
    ask: (question: Question) => Promise<unknown>
    confirm: (message: string) => Promise<boolean>
  }
}

export const SILENT_HOST: Host = {
  step: (_title, work) => work(),
  shield: (work) => work(new AbortController().signal),
}
