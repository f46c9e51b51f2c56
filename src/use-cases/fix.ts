import {entryOf} from '../codebase/disk-view'
import {readGitIgnore} from '../codebase/git-ignore'
import type {SettingsFile} from '../codebase/load-code-base'
import {fileEntry, type Write} from '../common/entry'
import {TEMPLATE_COPY} from '../common/paths'
import type {Notice} from '../common/report'
import {relativeWithin} from '../disk/native-paths'
import type {Host} from '../pipeline/host'
import {exclusionsFor} from '../pipeline/open/guard-copy'
import {inWorkspace, type Workspace} from '../pipeline/open/workspace'
import {editSettings} from '../pipeline/settings/complete-settings'
import {type RecordedMoves, recordMoves} from '../pipeline/settings/record-moves'
import {lockWrites, settingsWrites} from '../plan/meta/meta-writes'
import {PlanBuilder} from '../plan/plan'
import {type ListFixes, planFixes} from '../plan/plan-fixes'
import type {YamlEdit} from '../yaml/edit-yaml'
import {type Examination, examine} from './inspect'
import {attempt, type Outcome} from './outcome'

const LISTS = ['allowEdits', 'ignore'] as const

/** `check --fix`. */
export function fix(codeDir: string, host: Host): Promise<Outcome> {
  return attempt(codeDir, () => inWorkspace(codeDir, {host, writes: true}, run))
}

async function run(workspace: Workspace): Promise<Outcome> {
  const before = await examine(workspace.codeDir, 'check')
  const {outcome, codeBase, moves} = before
  const plan = new PlanBuilder()
  const moved = new Set([...moves].flat())
  const findings = outcome.findings.filter(({path}) => !moved.has(path))
  const lists = planFixes(findings, before.run.generated, {...before.run.context, plan})
  const excluded = excludeCopy(before, plan, lists)
  const recorded = recordMoves(moves, before.run, {template: codeBase.installed(), settings: codeBase.settings})
  const settings = await editSettings(codeBase.settings, [...recorded.edits, ...listEdits(codeBase.settings, lists)])
  for (const write of settingsWrites(codeBase, settings)) plan.writeQuietly(write)
  if (recorded.edits.length > 0) for (const write of followInLock(before, recorded)) plan.writeQuietly(write)
  const {writes, changes} = plan.finish()
  if (writes.length === 0) return {...outcome, notices: [...workspace.notices, ...recorded.notices, ...outcome.notices]}

  await workspace.apply({writes})
  const after = await examine(workspace.codeDir, 'check')
  const listed = LISTS.flatMap((list) => lists[list].map((path) => ({path, message: `Put on ${list} in ns.yml.`})))
  const notices = [
    ...workspace.notices,
    ...recorded.notices,
    ...(recorded.edits.length > 0 ? [{message: 'Run ns generate to bring the moved files up to date.'}] : []),
    ...excluded,
    ...listed,
    ...withNewReplacements(before, after),
  ]
  return {...after.outcome, changes, notices}
}

/** Keeps formatters away from the copy, where that takes no write above the code base. */
function excludeCopy(
  {codeBase, run: {context, generated}}: Examination,
  plan: PlanBuilder,
  lists: ListFixes,
): Notice[] {
  return exclusionsFor(codeBase).flatMap(({formatter, file, text}) => {
    const path = relativeWithin(codeBase.dir, file)
    const before = path === undefined ? undefined : entryOf(context.disk(path))
    if (path === undefined || before?.link || plan.writesTo(path)) return []
    plan.write(path, before, {...(before ?? fileEntry(Buffer.alloc(0))), bytes: Buffer.from(text)})
    const {rules} = context
    const isGenerated = generated.some((own) => own.path === path)
    const isFree = rules.isIgnored(path) || rules.isWriteOnce(path)
    const needsEntry = isGenerated ? !rules.allowsEdits(path) : !before && !rules.allows('extra')
    const list = lists[isGenerated ? 'allowEdits' : 'ignore']
    if (!isFree && needsEntry && !list.includes(path)) list.push(path)
    return {path, message: `It now keeps ${formatter.name} away from ${TEMPLATE_COPY}.`}
  })
}

function followInLock({codeBase}: Examination, {follow}: RecordedMoves): Write[] {
  const [lock, rival] = codeBase.locks
  if (!lock || rival) return []
  return lockWrites(codeBase, follow(lock), {isGitIgnored: readGitIgnore(codeBase.dir), migrates: false})
}

function listEdits({data}: SettingsFile, lists: ListFixes): YamlEdit[] {
  return LISTS.flatMap((list): YamlEdit[] =>
    lists[list].length === 0 ? [] : [{path: [list], value: [...(data[list] ?? []), ...lists[list]]}],
  )
}

/** The notices of the second look, in which each replacement that the fix made says what it costs. */
function withNewReplacements(before: Examination, after: Examination): Notice[] {
  const known = new Set(before.run.context.plan.replacements.map(({path, name}) => `${path} ${name}`))
  // The fix changes no marker in a file that was moved.
  const moved = new Set(before.moves.values())
  const made = after.run.context.plan.replacements.filter(
    ({path, name}) => !known.has(`${path} ${name}`) && !moved.has(path),
  )
  const names = new Map(made.map(({path, line, name}) => [`${path}:${line}`, name]))
  return after.outcome.notices.map((notice) => {
    const name = names.get(`${notice.path}:${notice.line}`)
    const cost = 'It will no longer get changes from the template or the settings.'
    return name === undefined ? notice : {...notice, message: `The section "${name}" is now a replacement. ${cost}`}
  })
}
