import type {Data, DataPath} from '../../common/data'
import type {FileInfo} from './shared-context'

/** One file to generate. */
export interface Job {
  id: string
  /** The output path as the template and the settings give it, not yet checked. */
  path: string
  /** The template file. */
  source: string
  isCopied?: boolean
  fileInfo: FileInfo
  /** What it is made for, in words, and where ns.yml has that. */
  subject?: string
  settingsPath?: DataPath
  /** The context's keys beside the shared ones. */
  context: () => Data
}
