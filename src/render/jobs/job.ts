import type {Data, DataPath} from '../../common/data'
import type {Condition} from '../../template/condition'
import type {Layer} from '../../template/template'
import type {FileInfo} from './shared-context'

/** One file to generate. */
export interface Job {
  id: string
  /** Its ids under the names that `renamedFrom` gives. */
  formerIds?: string[]
  /** The output path as the template and the settings give it, not yet checked. */
  path: string
  /** The path that the template gives it, where `moved` of ns.yml sends it elsewhere. */
  movedFrom?: string
  /** The template file. */
  source: string
  isCopied?: boolean
  /** It is a plain starter's: `replace` of ns.yml applies to it, and markers mean nothing in it. */
  isPlain?: boolean
  /** Set where the rules of `files` leave only these layers a part in the file. */
  layers?: readonly Layer[]
  /** It is generated only if this holds. */
  condition?: Condition
  fileInfo: FileInfo
  /** What it is made for, in words, and where ns.yml has that. */
  subject?: string
  settingsPath?: DataPath
  /** The context's keys beside the shared ones. */
  context: () => Data
}
