import {isRunPending} from '../apply/roll-back'
import {checkTemplate} from '../authoring/check-template'
import {isCodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import {templateRootOf} from '../template/find-template'
import type {Host} from '../template/host'
import {loadTemplate} from '../template/load-template'
import {sampleSettings} from './complete-settings'
import {inspect} from './inspect'
import type {CheckOptions} from './options'
import {attempt, emptyOutcome, type Outcome} from './outcome'

/** Checks a code base, or a template. */
export function checkDirectory(dir: string, {fix}: CheckOptions, host: Host): Promise<Outcome> {
  const root = isCodeBase(dir) || isRunPending(dir) ? undefined : templateRootOf(dir)
  if (!root) return inspect(dir, fix ? 'fix' : 'check', host)
  return attempt(dir, async () => {
    if (fix) throw new InputError(`--fix is for code bases, and ${dir} is a template.`)
    const template = loadTemplate(root)
    const notices = await checkTemplate(template, await sampleSettings(template, dir), dir)
    return {...emptyOutcome(dir), notices, isTemplate: true}
  })
}
