import type {CodeBase} from '../../codebase/load-code-base'
import type {GeneratedFile} from '../../render/generated-file'
import {sourceInCopy} from '../../template/template'
import {staysInCopy} from '../choose-template'
import type {Inputs} from '../inputs'

/** A checkout may have converted the copy's line ends, so only a new copy tells of new ones. */
export function keepForms(generated: GeneratedFile[], {codeBase: {lock}, template, newCopy}: Inputs): GeneratedFile[] {
  if (![...generated, ...lock.files].some(({form}) => form)) return generated
  const locked = new Map(lock.files.map(({id, form}) => [id, form]))
  const isRight = ({id, form, source}: GeneratedFile): boolean =>
    !locked.has(id) || locked.get(id) === form || !staysInCopy(sourceInCopy(template, source), newCopy)
  return generated.map((file) => (isRight(file) ? file : {...file, form: locked.get(file.id)}))
}

/** Whether git has given this checkout the line ends of Windows. */
export function isConverted({lockEntry, settingsEntry}: CodeBase): boolean {
  return (lockEntry ?? settingsEntry)?.bytes.includes('\r\n') ?? false
}
