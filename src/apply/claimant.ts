import {randomUUID} from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import {once} from '../common/data'
import {digest} from '../common/entry'
import {systemCodeOf} from '../common/errors'

// A claim's file is named `claim-<process id>-<start of the process>-<random>@<where the id means something>`.
const CLAIM = /^claim-(\d+)-(\d*)-[^@]*(?:@(.+))?/

export interface Claimant {
  pid: number
  /** Absent for a process of another container or host, of which nothing can be known. */
  isAlive?: boolean
}

function readOrNothing(read: () => string): string | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** The host, its boot, and the namespace of process ids. */
const here = once(() => {
  const boot = readOrNothing(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'))
  return digest(JSON.stringify([os.hostname(), boot, readOrNothing(() => fs.readlinkSync('/proc/self/ns/pid'))]))
})

/** When a process started, where the system tells. A process id alone may have been reused. */
function startOf(pid: number): string | undefined {
  const fields = readOrNothing(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
    ?.replace(/^.*\) /s, '')
    .split(' ')
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19]
}

export function newClaimName(): string {
  return `claim-${process.pid}-${startOf(process.pid) ?? ''}-${randomUUID()}@${here()}`
}

export function isClaim(name: string): boolean {
  return CLAIM.test(name)
}

export function claimantOf(name: string): Claimant {
  const [, id, start, place = here()] = CLAIM.exec(name) ?? []
  const pid = Number(id)
  if (place !== here()) return {pid}
  try {
    process.kill(pid, 0)
  } catch (error) {
    if (systemCodeOf(error) !== 'EPERM') return {pid, isAlive: false}
  }
  return {pid, isAlive: !start || (startOf(pid) ?? start) === start}
}
