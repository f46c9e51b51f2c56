import type {InputError} from '../common/errors'
import type {Conflict} from '../merge/conflicts'
import type {Runner} from '../programs/runner'
import type {Spec} from '../template/config-schema'

export interface Question {
  name: string
  description: string
  spec: Spec
  default: unknown
  /** `defaultFrom` gave something that the spec does not allow. Where nobody can be asked, this ends the run. */
  unfitDefault?: InputError
}

export interface ConflictQuestion extends Conflict {
  path: string
  /** Counted over the whole run, from 1. */
  number: number
  total: number
  /** It is over a binary file or a link, and one side must be chosen. */
  isWhole?: boolean
}

/** What a use case needs of whoever runs it. It never prints, prompts or listens for signals itself. */
export interface Host extends Runner {
  /** Absent where nobody can be asked. */
  prompts?: {
    ask: (question: Question) => Promise<unknown>
    confirm: (message: string) => Promise<boolean>
    /** Gives the text that takes the conflict's place. */
    resolve: (question: ConflictQuestion) => Promise<string>
  }
}

export const SILENT_HOST: Host = {
  step: (_title, work) => work(),
  shield: (work) => work(new AbortController().signal),
}
