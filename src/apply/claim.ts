import {randomUUID} from 'node:crypto'
import fs from 'node:fs'
import {setTimeout} from 'node:timers/promises'
import {StopError, systemCodeOf} from '../common/errors'
import {STATE_DIR} from '../common/paths'
import {openStateDir, statePath} from './state-dir'

const CLAIM = /^claim-(\d+)-(\d*)-/
const ATTEMPTS = 4

/** When a process started, where the system tells. A process id alone may have been reused. */
function startOf(pid: number): string | undefined {
  try {
    const fields = fs
      .readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ')
    return fields[0] === 'Z' ? 'ended' : fields[19]
  } catch {
    return undefined
  }
}

function isAlive(claim: string): boolean {
  const [, pid, start] = CLAIM.exec(claim) ?? []
  try {
    process.kill(Number(pid), 0)
  } catch (error) {
    if (systemCodeOf(error) !== 'EPERM') return false
  }
  return !start || (startOf(Number(pid)) ?? start) === start
}

function claimsIn(root: string): string[] {
  return fs.existsSync(statePath(root)) ? fs.readdirSync(statePath(root)).filter((name) => CLAIM.test(name)) : []
}

export function busyError(root: string): StopError | undefined {
  const rival = claimsIn(root).find(isAlive)
  if (!rival) return undefined
  const message = `Another ns (process ${CLAIM.exec(rival)?.[1]}) is running on this code base.`
  return new StopError(message, STATE_DIR, 'Wait for it to end, and run ns again.')
}

/**
 * Makes this run the only writer, until the returned function is called. Each run leaves its own file and then looks for
 * others, so two can never both win, and nobody has to take over a dead run's file.
 */
export async function claim(root: string): Promise<() => void> {
  const name = `claim-${process.pid}-${startOf(process.pid) ?? ''}-${randomUUID()}`
  for (let attempt = 1; ; attempt++) {
    const close = openStateDir(root)
    const release = (): void => {
      fs.rmSync(statePath(root, name), {force: true})
      close()
    }
    try {
      fs.writeFileSync(statePath(root, name), '')
      const others = claimsIn(root).filter((other) => other !== name)
      if (!others.some(isAlive)) {
        for (const dead of others) fs.rmSync(statePath(root, dead), {force: true})
        return release
      }
    } catch (error) {
      release()
      throw error
    }
    release()
    // Two runs that start together both step back; the pause lets one go first.
    await setTimeout(Math.random() * 20)
    const busy = busyError(root)
    if (busy) throw busy
    if (attempt === ATTEMPTS) throw new StopError('Other runs of ns keep starting here.', STATE_DIR, 'Run ns again.')
  }
}
