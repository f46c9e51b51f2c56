import {laterSetting} from '../../codebase/later-settings'
import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, withValueAt} from '../../common/data'
import type {Notice} from '../../common/report'
import type {Job} from '../../render/jobs/job'
import {plainPath} from '../../render/jobs/move-jobs'
import {staticJobs} from '../../render/jobs/static-jobs'
import type {Template} from '../../template/template'
import type {YamlEdit} from '../../yaml/edit-yaml'

const SLUG = '\0'

/** The edits of ns.yml after which the template makes each moved file at its new path. */
export function recordMoves(
  moves: ReadonlyMap<string, string>,
  template: Template,
  settings: SettingsFile,
): {edits: YamlEdit[]; notices: Notice[]; followed: Map<string, string>} {
  const [edits, notices]: [YamlEdit[], Notice[]] = [[], []]
  const recorded = laterSetting(settings.data, 'moved')
  const keyOf = new Map(entriesOf(recorded).map(([key, to]) => [plainPath(to), key]))
  const jobs = new Map((moves.size > 0 ? staticJobs(template, settings) : []).map((job) => [plainPath(job.path), job]))
  const followed = new Map(moves)
  const slugs = new Map<string, string>()

  for (const [from, to] of moves) {
    const job = keyOf.has(from) ? undefined : jobs.get(from)
    const place = job?.settingsPath ?? []
    const pattern = job && patternOf(job, template, settings)
    const slug = slugs.get(place.join(SLUG)) ?? (pattern && slugIn(to, pattern))
    const generatedAt = pattern && slug ? pattern.replaceAll(SLUG, () => slug) : from
    if (slug && !slugs.has(place.join(SLUG))) {
      slugs.set(place.join(SLUG), slug)
      edits.push({path: place, value: slug})
    }
    if (generatedAt === to) {
      notices.push({
        path: to,
        message: `Moved from ${from}, so ${job?.subject} now has the slug "${slug}". Run ns generate.`,
      })
    } else if (recorded ?? (settings.data.moved ?? undefined) === undefined) {
      const key = keyOf.get(from) ?? generatedAt
      edits.push({path: ['moved', key], value: plainPath(key) === to ? undefined : to})
      notices.push({path: to, message: `Moved from ${from}, as ns.yml now records under moved.`})
    } else {
      followed.delete(from)
      notices.push({
        path: to,
        message: `Its move from ${from} is not recorded: ns.yml uses "moved" for something else.`,
      })
    }
  }
  return {edits, notices, followed}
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
