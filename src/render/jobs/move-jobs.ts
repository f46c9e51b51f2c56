import path from 'node:path'
import {laterSetting} from '../../codebase/later-settings'
import type {Settings} from '../../codebase/settings-schema'
import {entriesOf} from '../../common/data'
import {ancestorsOf} from '../../common/paths'
import type {Config} from '../../template/config-schema'
import type {Job} from './job'

export function plainPath(file: string): string {
  return path.posix.normalize(file.replaceAll('\\', '/')).replace(/\/$/, '')
}

/** Sends files where `moved` of ns.yml says. A file that the template has renamed since stays where the user put it. */
export function moveJobs(jobs: Job[], settings: Settings, config: Config): Job[] {
  const moves = new Map(entriesOf(laterSetting(settings, 'moved')).map(([key, to]) => [plainPath(key), {key, to}]))
  if (moves.size === 0) return jobs
  const paths = new Set(jobs.map((job) => plainPath(job.path)))
  for (const [from, to] of entriesOf(config.renames?.files).map((pair) => pair.map(plainPath) as [string, string])) {
    const move = moves.get(from)
    if (move && !paths.has(from) && !moves.has(to)) moves.set(to, move)
  }
  return jobs.map((job) => {
    const own = plainPath(job.path)
    const from = [own, ...ancestorsOf(own)].find((step) => moves.has(step)) ?? ''
    const move = moves.get(from)
    return move ? {...job, path: plainPath(move.to) + own.slice(from.length), settingsPath: ['moved', move.key]} : job
  })
}
