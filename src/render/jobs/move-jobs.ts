import {laterSetting} from '../../codebase/later-settings'
import type {Settings} from '../../codebase/settings-schema'
import {entriesOf} from '../../common/data'
import {chainOf, followEntry, plainPath} from '../../common/renames'
import type {Config} from '../../template/config-schema'
import {fileRenamesOf} from '../../template/read-config'
import type {Job} from './job'

/** Sends files where `moved` of ns.yml says. A file that the template has renamed since stays where the user put it. */
export function moveJobs(jobs: Job[], settings: Settings, config: Config): Job[] {
  const written = entriesOf(laterSetting(settings, 'moved'))
  if (written.length === 0) return jobs
  const moves = new Map(written.map(([key, to]) => [plainPath(key), plainPath(to)]))
  const keys = new Map(written.map(([key]) => [plainPath(key), key]))
  const formerOf = new Map([...fileRenamesOf(config)].map(([from, to]) => [to, from]))
  const paths = new Set(jobs.map((job) => plainPath(job.path)))
  return jobs.map((job) => {
    const own = plainPath(job.path)
    const names = chainOf(own, formerOf).filter((name) => name === own || !paths.has(name))
    // An entry for the file itself, under any of its names, goes before one for its folder.
    const move = followEntry(
      names.find((name) => moves.has(name)) ?? names.find((name) => followEntry(name, moves)) ?? '',
      moves,
    )
    return move ? {...job, path: move.to, movedFrom: own, settingsPath: ['moved', keys.get(move.key) ?? '']} : job
  })
}
