import {isRunPending} from '../apply/roll-back'
import {isCodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import type {Host} from '../pipeline/host'
import type {CheckOptions} from '../pipeline/options'
import {templateRootOf} from '../sources/find-template'
import {fix} from './fix'
import {inspect} from './inspect'
import {attempt, type Outcome} from './outcome'

function templateIn(dir: string): string | undefined {
  return isCodeBase(dir) || isRunPending(dir) ? undefined : templateRootOf(dir)
}

function checkTemplateAt(root: string, dir: string, options: CheckOptions, host: Host): Promise<Outcome> {
  return attempt(dir, async () => {
    if (options.fix) throw new InputError(`--fix is for code bases, and ${dir} is a template.`)
    const {inspectTemplate} = await import('./authoring/inspect-template')
    return inspectTemplate(root, dir, options, host)
  })
}

/** Checks a code base, or a template. */
export function checkDirectory(dir: string, options: CheckOptions, host: Host): Promise<Outcome> {
  const root = templateIn(dir)
  if (root) return checkTemplateAt(root, dir, options, host)
  if (isCodeBase(dir) && (options.strict || options.against !== undefined)) {
    const error = new InputError(`--strict and --against are for templates, and ${dir} is a code base. Run: ns test`)
    return attempt(dir, () => Promise.reject(error))
  }
  return options.fix ? fix(dir, host) : inspect(dir, 'check', host)
}

/** Tests a code base, or checks a template strictly. */
export function testDirectory(dir: string, {trust}: Pick<CheckOptions, 'trust'>, host: Host): Promise<Outcome> {
  const root = templateIn(dir)
  return root ? checkTemplateAt(root, dir, {strict: true, trust}, host) : inspect(dir, 'test', host)
}
