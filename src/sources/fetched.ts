import type {LayerVersions} from '../common/report'
import type {Origin} from '../lock/origin'
import type {Downloads} from './downloads'

export interface FetchContext {
  downloads: Downloads
  /** Its `.npmrc` applies. */
  codeDir?: string
  /** A folder inside the template that is no part of it. By default, the code base. */
  leaveOut?: string
  /** Without it no generator runs, and one gives its version but no files. */
  generators?: {
    /** What `$codeDir` stands for. */
    projectName: string
    /** Throws unless the user lets the command run. */
    confirm: (label: string, command: string) => Promise<unknown>
  }
}

/** What one source gave, on disk. */
export interface Fetched {
  /** The folder that the source names. The template is at its root, in `template/` or in `src/template/`. */
  dir: string
  label: string
  /** For a plain starter, which has no config to name it. It is the same in every version. */
  name: string
  /** For a folder that was not packed or committed. A generator's ignored files count as generated. */
  gives?: 'all' | 'unignored'
  /** It is a generator that did not run. */
  isUnrun?: boolean
  isTrusted: boolean
  /** Without the config's version, which stands in where there is no other. */
  origin: Origin
  /** For `--upgrade` on this machine, where the lock can record no source. */
  localSource?: string
  /** The repository or the package around it, which a relative parent must not leave. */
  home?: Home
  /** Absent for a source that has only one version. */
  history?: History
}

export interface Home {
  dir: string
  /** It lies on this machine, and so may name other things that do. */
  isLocal: boolean
  labelOf: (folder: string) => string
  layOut?: (folder: string) => Promise<void>
}

export interface History {
  /** The source names a branch, so that its commits count and not its versions. */
  isBranch: boolean
  /** The newest version of all, if what was fetched does not reach it. */
  findNewer: () => Promise<string | undefined>
  /** Whether what was fetched comes before a commit. Nothing if that is unknown. */
  isBefore?: (commit: string) => Promise<boolean | undefined>
  /** How far a commit is behind the newest of all. Nothing if that is unknown. */
  distanceFrom?: (commit: string) => Promise<Pick<LayerVersions, 'commitsBehind' | 'daysBehind'> | undefined>
  /** Of the commits between that one and what was fetched, whichever is the older. */
  subjectsFrom?: (commit: string, folders: readonly string[]) => Promise<string[]>
}
