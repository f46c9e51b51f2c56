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

export interface Result {
  dir: string
  changes: Change[]
  findings: Finding[]
  notices: Notice[]
  /** Set when this code base, one of several, could not be read. */
  error?: ReportedError
}

export interface Report {
  ok: boolean
  /** Absent when the only code base could not be read. */
  results?: Result[]
  error?: ReportedError
}
