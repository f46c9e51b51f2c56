import {type Entry, sameBytes, type Write} from '../common/entry'
import type {Change, Finding, Notice} from '../common/report'
import type {Conflict} from '../merge/conflicts'

export interface PlannedFinding extends Finding {
  /** `always` stops a run; `unmarked` does unless it is written as markers, or answered. */
  stops?: 'always' | 'unmarked'
  /** Whether `--conflicts ask` gets past it. */
  canBeAsked?: boolean
  /** For a conflict that cannot hold markers: what to do once a run with markers has left the user's version. */
  remedyIfLeft?: string
}

/** A file's conflicts. An answer is the text that takes the place of one. */
export interface OpenConflicts {
  path: string
  conflicts: Conflict[]
  /** The one conflict is over a binary file or a link, so its two sides only name them. */
  isWhole?: boolean
  entryFor: (answers: readonly string[]) => Entry
  faultOf?: (answers: readonly string[]) => string | undefined
}

export interface Missing {
  /** The path that the template now gives it. Absent if it is no longer generated. */
  templatePath?: string
  /** The template has changed it since the user had it. */
  isBehind: boolean
}

/** A section that the user replaced. */
export interface Replacement {
  path: string
  line: number
  name: string
}

/** A change of the template's that does not arrive, or only in part, since the project made the file its own. */
export interface LeftAlone {
  path: string
  reason: 'folder' | 'imports' | 'keys' | 'own' | 'rewritten'
  /** What the template gave, and gives now. Absent for a binary file or a link. */
  texts?: {old?: string; next: string}
}

/** What would happen to a code base, as plain data. */
export interface Plan {
  writes: Write[]
  changes: Change[]
  findings: PlannedFinding[]
  notices: Notice[]
  leftAlone: LeftAlone[]
  /** Whether a write displaces something of the user's, so that its backup must never be pruned. */
  displaces: boolean
}

/** Collects a plan. One path may be freed and filled in any order, and still gets a single write. */
export class PlanBuilder {
  findings: PlannedFinding[] = []
  readonly openConflicts: OpenConflicts[] = []
  readonly notices: Notice[] = []
  readonly leftAlone: LeftAlone[] = []
  /** The generated files that are gone, by their paths in the lock. */
  readonly missing = new Map<string, Missing>()
  readonly replacements: Replacement[] = []
  displaces = false
  private readonly writes = new Map<string, Write & {from?: string; isQuiet?: boolean}>()

  write(path: string, before: Entry | undefined, after: Entry, from?: string): void {
    this.writes.set(path, {path, before, after, from})
  }

  remove(path: string, before: Entry): void {
    if (!this.writes.has(path)) this.writes.set(path, {path, before})
  }

  cancel(path: string): void {
    this.writes.delete(path)
  }

  writesTo(path: string): boolean {
    return this.writes.has(path)
  }

  writeTo(path: string): Write | undefined {
    return this.writes.get(path)
  }

  changesAnything(): boolean {
    return [...this.writes.values()].some((write) => !isNoChange(write))
  }

  /** A write in `meta` that is not listed among the changes. */
  writeQuietly(write: Write): void {
    this.writes.set(write.path, {...write, isQuiet: true})
  }

  finish(): Plan {
    const all = [...this.writes.values()]
    const movedAway = new Set(all.map(({from}) => from))
    const writes = all.filter((write) => !isNoChange(write))
    const changes = writes.flatMap(({path, before, after, from, isQuiet}): Change[] => {
      if (isQuiet || (!after && movedAway.has(path))) return []
      if (from !== undefined) return [{action: 'move', path, from}]
      return [{action: after ? (before && !movedAway.has(path) ? 'update' : 'create') : 'delete', path}]
    })
    const {findings, notices, leftAlone, displaces} = this
    return {writes, changes, findings, notices, leftAlone, displaces}
  }
}

function isNoChange({before, after}: Write): boolean {
  return before?.mode === after?.mode && sameBytes(before, after)
}
