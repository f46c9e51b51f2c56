import type {SettingsFile} from '../../codebase/load-code-base'
import type {Data} from '../../common/data'
import {InputError} from '../../common/errors'
import type {Template} from '../../template/template'
import {outputOf} from '../open/baseline'

/**
 * Setup may take minutes, so an error that is sure to follow it is thrown first. None is sure once the template has
 * looked into package.json, which setup is yet to make.
 */
export async function tryRender(template: Template, settings: SettingsFile, codeDir: string): Promise<void> {
  let hasLooked = false
  const look =
    <T>(result: T) =>
    (): T => {
      hasLooked = true
      return result
    }
  const unknown = new Proxy<Data>(
    {},
    {get: look(undefined), has: look(false), ownKeys: look([]), getOwnPropertyDescriptor: look(undefined)},
  )
  try {
    await outputOf(template, settings, codeDir, unknown)
  } catch (error) {
    if (!hasLooked || !(error instanceof InputError)) throw error
  }
}
