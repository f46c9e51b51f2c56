import {type Entry, sameBytes, type Write} from '../common/entry'
import type {Change, Finding, Notice} from '../common/report'

export interface PlannedFinding extends Finding {
  /** `always` stops a run; `unmarked` does unless conflict markers were asked for. */
  stops?: 'always' | 'unmarked'
}

/** What would happen to a code base, as plain data. */
export interface Plan {
  writes: Write[]
  changes: Change[]
  findings: PlannedFinding[]
  notices: Notice[]
  /** Whether a write displaces something of the user's, so that its backup must never be pruned. */
  displaces: boolean
}

/** Collects a plan. One path may be freed and filled in any order, and still gets a single write. */
export class PlanBuilder {
  readonly findings: PlannedFinding[] = []
  readonly notices: Notice[] = []
  displaces = false
  private readonly writes = new Map<string, Write & {from?: string; isQuiet?: boolean}>()

  write(path: string, before: Entry | undefined, after: Entry, from?: string): void {
    this.writes.set(path, {path, before, after, from})
  }

  remove(path: string, before: Entry): void {
    if (!this.writes.has(path)) this.writes.set(path, {path, before})
  }

  writesTo(path: string): boolean {
    return this.writes.has(path)
  }

  /** A write in `meta` that is not listed among the changes. */
  writeQuietly(write: Write): void {
    this.writes.set(write.path, {...write, isQuiet: true})
  }

  finish(): Plan {
    const all = [...this.writes.values()]
    const movedAway = new Set(all.map(({from}) => from))
    const isNoChange = ({before, after}: Write): boolean => before?.mode === after?.mode && sameBytes(before, after)
    const writes = all.filter((write) => !isNoChange(write))
    const changes = writes.flatMap(({path, before, after, from, isQuiet}): Change[] => {
      if (isQuiet || (!after && movedAway.has(path))) return []
      if (from !== undefined) return [{action: 'move', path, from}]
      return [{action: after ? (before && !movedAway.has(path) ? 'update' : 'create') : 'delete', path}]
    })
    return {writes, changes, findings: this.findings, notices: this.notices, displaces: this.displaces}
  }
}
