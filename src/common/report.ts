// These shapes are the `--json` output and the library's result. Fields may be added, never changed.

export type FindingKind = 'broken-marker' | 'conflict' | 'edited' | 'extra' | 'missing' | 'orphaned' | 'stale'

export interface Finding {
  kind: FindingKind
  path: string
  line: number
  message: string
  remedy: string
  diff?: string
}

export interface Change {
  action: 'create' | 'delete' | 'move' | 'update'
  path: string
  from?: string
  diff?: string
}

export interface Notice {
  message: string
  path?: string
  line?: number
}

export interface ReportedError {
  message: string
  file?: string
  line?: number
}

/** Of the template, or of one of its parents. A version is a tag, a package's version, or the config's and a commit. */
export interface LayerVersions {
  name: string
  isParent: boolean
  /** Set for a template that was added to the first, and for its parents. */
  isAdded?: boolean
  /** Absent for a path of this machine. */
  source?: string
  /** What the code base had before the command. */
  current?: string
  /** The newest that the source allows: what an upgrade brings. */
  wanted?: string
  /** The newest of all. */
  latest?: string
  /** Whether `wanted` is another template than `current`, if only by its content. */
  changes: boolean
  /** Whether there is a newer version than `current`, allowed or not. */
  isBehind: boolean
  /** For a git source: how many commits lead from `current` to `latest`, and how many days lie between the two. */
  commitsBehind?: number
  daysBehind?: number
}

/** The template's files, by how an adopted project has them. */
export interface Adoption {
  /** The base: the version that the project starts from. */
  version?: string
  commit?: string
  /** The day of the base, as in 2024-02-20. It and `foundBy` are absent where no base was looked for. */
  date?: string
  foundBy?: 'date' | 'first-commits' | 'given' | 'shared-commit' | 'todays-files'
  matching: string[]
  differing: string[]
  absent: string[]
}

/** A file of the template that a code base has otherwise. */
export interface Difference {
  kind: 'absent' | 'edited' | 'moved'
  /** Where the code base has it, or would. */
  path: string
  /** For a moved file, the path that the template gives it. */
  from?: string
  /** The counts of the lines that the code base added and removed. */
  added: number
  removed: number
  /** A unified diff from the template's text to the code base's. Absent if no line differs. */
  diff?: string
}

export interface Result {
  dir: string
  changes: Change[]
  findings: Finding[]
  notices: Notice[]
  /** Of `outdated`, and of a `generate` that was given a template for an existing code base. Parents come first, and added templates last. */
  versions?: LayerVersions[]
  adoption?: Adoption
  differences?: Difference[]
  /** Set when this code base, one of several, could not be read. */
  error?: ReportedError
}

export interface Report {
  ok: boolean
  /** Absent when the only code base could not be read. */
  results?: Result[]
  error?: ReportedError
}
