import {entryOf} from '../../codebase/disk-view'
import {readGitIgnore} from '../../codebase/git-ignore'
import {listProjectFiles} from '../../codebase/list-project-files'
import {decode, isBinary} from '../../common/encoding'
import type {Entry} from '../../common/entry'
import type {PlanContext} from '../../plan/plan-context'

const LARGEST_FILE = 2 ** 18

/** The files that may use another: those on the disk, and those that the plan adds. */
export function listUsers({plan}: PlanContext, codeDir: string): string[] {
  const present = listProjectFiles(codeDir, readGitIgnore(codeDir), (file) => file === 'dist')
  return [...new Set([...present, ...plan.finish().changes.map(({path}) => path)])]
}

/** It is empty for a file that nobody wrote by hand: a binary or a huge one. */
export function textOf(entry: Entry | undefined): string {
  return entry && entry.bytes.length <= LARGEST_FILE && !isBinary(entry.bytes) ? decode(entry.bytes).text : ''
}

/** A file's text once the plan is carried out. */
export function textAfter(file: string, {plan, disk}: PlanContext): string {
  const write = plan.writeTo(file)
  return textOf(write ? write.after : entryOf(disk(file)))
}
