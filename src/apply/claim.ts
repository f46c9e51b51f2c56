import fs from 'node:fs'
import {setTimeout} from 'node:timers/promises'
import {StopError, systemCodeOf} from '../common/errors'
import {STATE_DIR} from '../common/paths'
import {statOf} from '../disk/read-disk'
import {claimantOf, isClaim, newClaimName} from './claimant'
import {openStateDir, statePath} from './state-dir'

const ATTEMPTS = 4
const RENEWAL_MS = 1000
const LONGEST_SILENCE_MS = 60_000

export interface Claim {
  /** Shows that this run lives. It throws if another has taken it for dead, so it goes before each write. */
  renew: () => void
  release: () => void
}

/** The code base is another run's now, and so is putting it right. */
export class LostClaimError extends StopError {
  constructor() {
    super('This run was inactive for so long that another ns took over the code base.', STATE_DIR, 'Run ns again.')
  }
}

function claimsIn(root: string): string[] {
  return fs.existsSync(statePath(root)) ? fs.readdirSync(statePath(root)).filter(isClaim) : []
}

function isHeld(root: string, name: string, now: number): boolean {
  return claimantOf(name).isAlive ?? now - (statOf(statePath(root, name))?.mtimeMs ?? -Infinity) < LONGEST_SILENCE_MS
}

export function busyError(root: string, now = Date.now()): StopError | undefined {
  const rival = claimsIn(root).find((name) => isHeld(root, name, now))
  if (!rival) return undefined
  const {pid, isAlive} = claimantOf(rival)
  const message = `Another ns (process ${pid}${isAlive ? '' : ' of another container or host'}) is running on this code base.`
  const ifKilled = isAlive ? '' : ' If it was killed, you can run ns again in a minute.'
  return new StopError(message, STATE_DIR, `Wait for it to end, and run ns again.${ifKilled}`)
}

/**
 * Makes this run the only writer. Each run leaves its own file and then looks for others, so two can never both win, and
 * nobody has to take over a dead run's file.
 */
export async function claim(root: string): Promise<Claim> {
  const name = newClaimName()
  const file = statePath(root, name)
  for (let attempt = 1; ; attempt++) {
    const close = openStateDir(root)
    const release = (): void => {
      fs.rmSync(file, {force: true})
      close()
    }
    let now: number
    try {
      fs.writeFileSync(file, '')
      // Hosts that share a folder may disagree on the time, but not on that of its files.
      now = fs.statSync(file).mtimeMs
      const others = claimsIn(root).filter((other) => other !== name)
      if (!others.some((other) => isHeld(root, other, now))) {
        for (const dead of others) fs.rmSync(statePath(root, dead), {force: true})
        return keepRenewed(file, release)
      }
    } catch (error) {
      release()
      throw error
    }
    release()
    // Two runs that start together both step back; the pause lets one go first.
    await setTimeout(Math.random() * 20)
    const busy = busyError(root, now)
    if (busy) throw busy
    if (attempt === ATTEMPTS) throw new StopError('Other runs of ns keep starting here.', STATE_DIR, 'Run ns again.')
  }
}

function keepRenewed(file: string, release: () => void): Claim {
  let renewed = Date.now()
  const renew = (): void => {
    if (Math.abs(Date.now() - renewed) < RENEWAL_MS) return
    try {
      fs.writeFileSync(file, '.', {flag: 'r+'})
      renewed = Date.now()
    } catch (error) {
      throw systemCodeOf(error) === 'ENOENT' ? new LostClaimError() : error
    }
  }
  const timer = setInterval(() => {
    try {
      renew()
    } catch {
      // The next write meets the same error.
    }
  }, RENEWAL_MS).unref()
  return {
    renew,
    release() {
      clearInterval(timer)
      release()
    },
  }
}
