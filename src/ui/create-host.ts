import {once} from '../common/data'
import type {Host} from '../pipeline/host'
import {resolveConflict} from './conflict-prompt'
import {askValue, confirm} from './prompts'
import {isTerminal, print} from './terminal'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export function createHost({yes = false, json = false}: {yes?: boolean; json?: boolean}): Host {
  const isLive = isTerminal() && !json
  return {
    prompts:
      isLive && !yes
        ? {ask: askValue, confirm: (message) => confirm(message, false), resolve: resolveConflict}
        : undefined,
    terminal: json ? process.stderr : process.stdout,
    step: isLive ? showProgress : announce,
    shield,
  }
}

function announce<T>(title: string, work: () => Promise<T>): Promise<T> {
  print([`${title} ...`], process.stderr)
  return work()
}

async function showProgress<T>(title: string, work: () => Promise<T>): Promise<T> {
  const {Listr, PRESET_TIMER} = await import('listr2')
  const working = once(work)
  // The error is reported in full later; here the title only gets its cross.
  const task = (): Promise<unknown> => working().catch(() => Promise.reject(new Error(title)))
  const rendererOptions = {timer: PRESET_TIMER, showErrorMessage: false}
  await new Listr([{title, task}], {exitOnError: false, registerSignalListeners: false, rendererOptions}).run()
  return working()
}

async function shield<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController()
  const abort = (): void => controller.abort()
  for (const signal of SIGNALS) process.on(signal, abort)
  try {
    return await work(controller.signal)
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort)
  }
}
