import {isRunPending} from '../apply/roll-back'
import {checkTemplate} from '../authoring/check-template'
import {isCodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import type {Host} from '../pipeline/host'
import type {CheckOptions} from '../pipeline/options'
import {sampleSettings} from '../pipeline/settings/complete-settings'
import {templateRootOf} from '../sources/find-template'
import {loadTemplate} from '../template/load-template'
import {fix} from './fix'
import {inspect} from './inspect'
import {attempt, emptyOutcome, type Outcome} from './outcome'

/** Checks a code base, or a template. */
export function checkDirectory(dir: string, options: CheckOptions, host: Host): Promise<Outcome> {
  const root = isCodeBase(dir) || isRunPending(dir) ? undefined : templateRootOf(dir)
  if (!root) return options.fix ? fix(dir, host) : inspect(dir, 'check', host)
  return attempt(dir, async () => {
    if (options.fix) throw new InputError(`--fix is for code bases, and ${dir} is a template.`)
    const template = loadTemplate(root)
    const notices = await checkTemplate(template, await sampleSettings(template, dir), dir)
    return {...emptyOutcome(dir), notices, isTemplate: true}
  })
}
