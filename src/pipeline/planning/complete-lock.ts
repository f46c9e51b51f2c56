import {once} from '../../common/data'
import {decode, isBinary} from '../../common/encoding'
import type {Entry} from '../../common/entry'
import type {Lock} from '../../lock/lock'
import {textsByHash} from '../../plan/lock-file'
import type {GeneratedFile} from '../../render/generated-file'
import type {Inputs} from '../inputs'
import {renderInstalled} from '../open/baseline'
import {isConverted} from './keep-forms'

/** Asks the outgoing copy of the template for what the lock does not hold. */
export async function completeLock({codeBase, newCopy}: Inputs, generated: readonly GeneratedFile[]): Promise<Lock> {
  const {lock} = codeBase
  if (!newCopy) return lock
  const outgoing = once(() => renderInstalled(codeBase))

  // Of some files it has only fingerprints.
  const outlined = lock.files.filter(({text, outline}) => text === undefined && outline !== undefined)
  const texts = textsByHash(outlined.length > 0 ? generated : [])
  const older = outlined.every(({hash}) => texts.has(hash)) ? [] : textsByHash(await outgoing())
  const completed = {...lock, rendered: new Map([...(lock.rendered ?? []), ...texts, ...older])}

  // Earlier releases recorded neither the copy's hash nor line ends and encodings.
  const isUnusual = ({bytes}: Entry): boolean =>
    !isBinary(bytes) && (bytes.includes('\r') || decode(bytes).encoding !== 'utf8')
  if (lock.template.copy !== undefined || ![...codeBase.installedFiles.values()].some(isUnusual)) return completed
  const forms = new Map((isConverted(codeBase) ? generated : await outgoing()).map(({id, form}) => [id, form]))
  return {...completed, files: lock.files.map((old) => ({...old, form: forms.get(old.id)}))}
}
