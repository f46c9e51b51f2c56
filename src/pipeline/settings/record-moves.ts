import {laterSetting} from '../../codebase/later-settings'
import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, withValueAt} from '../../common/data'
import {isWithin} from '../../common/paths'
import {followEntry, plainPath} from '../../common/renames'
import type {Notice} from '../../common/report'
import type {Lock} from '../../lock/lock'
import {movedFolders} from '../../plan/files/find-moves'
import type {Job} from '../../render/jobs/job'
import {staticJobs} from '../../render/jobs/static-jobs'
import type {Template} from '../../template/template'
import type {YamlEdit} from '../../yaml/edit-yaml'
import type {Inputs} from '../inputs'
import type {CodePlan} from '../planning/plan-code'

const SLUG = '\0'

export interface RecordedMoves {
  edits: YamlEdit[]
  notices: Notice[]
  /** Gives a lock in which the files lie where the user put them. */
  follow: (lock: Lock) => Lock
}

/** The edits of ns.yml after which the template makes each moved file at its new path. */
export function recordMoves(
  found: ReadonlyMap<string, string>,
  {context: {plan, disk}, generated}: CodePlan,
  {template, settings}: Pick<Inputs, 'settings' | 'template'>,
): RecordedMoves {
  const [edits, notices]: [YamlEdit[], Notice[]] = [[], []]
  const templatePathOf = (from: string): string | undefined => plan.missing.get(from)?.templatePath
  const moves = new Map([...found].filter(([from]) => templatePathOf(from) !== undefined))
  const recorded = laterSetting(settings.data, 'moved')
  const mayRecord = recorded !== undefined || (settings.data.moved ?? undefined) === undefined
  const keys = new Map(Object.keys(recorded ?? {}).map((key) => [plainPath(key), key]))
  const entries = new Map(entriesOf(recorded).map(([key, to]) => [plainPath(key), plainPath(to)]))
  const record = (key: string, to: string): void => {
    entries.delete(key)
    if ((followEntry(key, entries)?.to ?? key) !== to) entries.set(key, to)
    if (entries.has(key) || keys.has(key)) edits.push({path: ['moved', keys.get(key) ?? key], value: entries.get(key)})
  }

  // A folder is recorded as one, so that the template's new files go there too.
  const templatePaths = generated.map(({path, movedFrom}) => movedFrom ?? path)
  const folders = new Map<string, string>()
  for (const [folder, target] of mayRecord ? movedFolders(moves, disk) : []) {
    // The template's name for the folder, told by a file that it does not rename in this run.
    const [key] = [...moves.keys()].flatMap((from) => {
      const [own = '', rest] = [templatePathOf(from), from.slice(folder.length)]
      return isWithin(from, folder) && own.endsWith(rest) ? own.slice(0, -rest.length) : []
    })
    const isOwnFolder = !generated.some(({path, movedFrom}) => movedFrom === undefined && isWithin(path, target))
    if (key !== undefined && isOwnFolder && templatePaths.filter((path) => isWithin(path, key)).length > 1) {
      record(key, target)
      folders.set(folder, target)
    }
  }

  const jobs = new Map((moves.size > 0 ? staticJobs(template, settings) : []).map((job) => [plainPath(job.path), job]))
  const slugs = new Map<string, string>()
  for (const [from, to] of moves) {
    const own = templatePathOf(from) ?? from
    const job = followEntry(own, entries) ? undefined : jobs.get(own)
    const place = job?.settingsPath ?? []
    const pattern = job && patternOf(job, template, settings)
    const slug = slugs.get(place.join(SLUG)) ?? (pattern && slugIn(to, pattern))
    const generatedAt = pattern && slug ? pattern.replaceAll(SLUG, () => slug) : own
    if (slug && !slugs.has(place.join(SLUG))) {
      slugs.set(place.join(SLUG), slug)
      edits.push({path: place, value: slug})
    }
    if (slug && generatedAt === to) {
      notices.push({path: to, message: `Moved from ${from}, so ${job?.subject} now has the slug "${slug}".`})
    } else if (mayRecord) {
      // A file that only went with its folder still follows a rename of the template's.
      const wentAlong = followEntry(from, folders)?.to === to && !entries.has(generatedAt) && !slug
      if (!wentAlong && followEntry(generatedAt, entries)?.to !== to) record(generatedAt, to)
      notices.push({path: to, message: `Moved from ${from}. The move is now recorded under "moved" in ns.yml.`})
    } else {
      moves.delete(from)
      notices.push({
        path: to,
        message: `Its move from ${from} is not recorded: ns.yml uses "moved" for something else.`,
      })
    }
  }
  const follow = (lock: Lock): Lock => ({
    ...lock,
    files: lock.files.map((file) => ({...file, path: moves.get(file.path) ?? file.path})),
  })
  return {edits, notices, follow}
}

/** The job's path, with a stand-in for its slug. */
function patternOf({id, settingsPath = []}: Job, template: Template, settings: SettingsFile): string | undefined {
  const data = withValueAt({}, settingsPath, SLUG) as SettingsFile['data']
  const found = staticJobs(template, {...settings, data}).find((job) => job.id === id)
  return found && plainPath(found.path)
}

function slugIn(file: string, pattern: string): string | undefined {
  const [first = '', ...rest] = pattern.split(SLUG).map((part) => part.replace(/\W/g, '\\$&'))
  return rest.length === 0 ? undefined : new RegExp(`^${first}(.+)${rest.join('(?:\\1)')}$`).exec(file)?.[1]
}
