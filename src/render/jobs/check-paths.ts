import path from 'node:path'
import {InputError} from '../../common/errors'
import {LIMITS} from '../../common/limits'
import {
  ancestorsOf,
  isContained,
  LOCK_FILE,
  META,
  PACKAGE_FILE,
  parentOf,
  SETTINGS_FILE,
  STATE_DIR,
  TEMPLATE_COPY,
  TEMPLATE_PACK,
} from '../../common/paths'
import type {Job} from './job'

const OWN_PATHS = [SETTINGS_FILE, LOCK_FILE, TEMPLATE_COPY, TEMPLATE_PACK, STATE_DIR, PACKAGE_FILE]
const RESERVED = new RegExp(`^(?:${META}$|(?:${OWN_PATHS.join('|').replaceAll('.', '\\.')})(?:/|$))`)

export function checkFileCount(count: number, file: string): void {
  if (count <= LIMITS.generatedFiles) return
  const [counted, limit] = [count, LIMITS.generatedFiles].map((number) => number.toLocaleString('en'))
  throw new InputError(`That makes ${counted} files, which is over the limit of ${limit} generated files.`, {file})
}

function describe(job: Job): string {
  return job.subject ? `${job.source} for ${job.subject}` : job.source
}

/** Gives each job its plain path, and refuses one that leaves the code directory or meets another. */
export function checkPaths(jobs: Job[], fail: (job: Job, message: string) => Error): Job[] {
  const byPath = new Map<string, Job>()
  const checked = jobs.flatMap((job) => {
    const output = /\\|\/\/|(?:^|\/)\./.test(job.path) ? path.posix.normalize(job.path.replaceAll('\\', '/')) : job.path
    if (!isContained(output) || /\/$|\p{Cc}/u.test(output)) {
      throw fail(
        job,
        `The output path ${JSON.stringify(job.path)} must name a file inside the code directory, and not in .git.`,
      )
    }
    // The settings are on disk before any file is generated, and so are never written.
    if (output === SETTINGS_FILE) return []
    const folded = output.normalize().toLowerCase()
    if (RESERVED.test(folded)) {
      throw fail(job, `The output path "${output}" is one that ns manages itself. Choose another.`)
    }
    const other = byPath.get(folded)
    if (other) {
      const paths =
        other.path === output ? `the path "${output}"` : `"${other.path}" and "${output}", which differ only in case`
      throw fail(job, `Two outputs have ${paths}: ${describe(other)}, and ${describe(job)}. Rename one.`)
    }
    const settled = output === job.path ? job : {...job, path: output}
    byPath.set(folded, settled)
    return [settled]
  })
  const folders = new Set<string>()
  for (const [folded, job] of byPath) {
    if (folders.size === folders.add(parentOf(folded)).size) continue
    const file = ancestorsOf(folded)
      .map((folder) => byPath.get(folder))
      .find(Boolean)
    if (file) {
      throw fail(job, `The output "${job.path}" would be inside "${file.path}", which is a file or a link. Rename one.`)
    }
  }
  return checked
}
