import type {CodeBase} from '../../codebase/load-code-base'
import type {GeneratedFile} from '../../render/generated-file'
import type {Inputs} from '../inputs'

/** A checkout may have converted the copy's line ends, so only a new copy tells of new ones. */
export function keepForms(generated: GeneratedFile[], {codeBase: {lock}, newCopy}: Inputs): GeneratedFile[] {
  if (newCopy || ![...generated, ...lock.files].some(({form}) => form)) return generated
  const locked = new Map(lock.files.map(({id, form}) => [id, form]))
  return generated.map((file) =>
    locked.has(file.id) && locked.get(file.id) !== file.form ? {...file, form: locked.get(file.id)} : file,
  )
}

/** Whether git has given this checkout the line ends of Windows. */
export function isConverted({lockEntry, settingsEntry}: CodeBase): boolean {
  return (lockEntry ?? settingsEntry)?.bytes.includes('\r\n') ?? false
}
