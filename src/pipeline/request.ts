import type {Downloads} from '../sources/downloads'
import type {Workspace} from './open/workspace'
import type {GenerateOptions} from './options'

/** What a run on one code base was asked for, and what it works with. */
export interface RunRequest extends Workspace {
  options: GenerateOptions
  downloads: Downloads
}
