import type {CodeBase, SettingsFile} from '../../codebase/load-code-base'
import {decode, encode, lineEndOf, toLf, withLineEnd} from '../../common/encoding'
import {fileEntry, type Write} from '../../common/entry'
import {InputError} from '../../common/errors'
import {LOCK_FILE, type PathTest} from '../../common/paths'
import {type Lock, LOCK_VERSION} from '../../lock/lock'
import {isAsRead, writeLock} from '../../lock/lock-format'
import {holdsText, storeTexts} from '../../lock/old-text'
import type {GeneratedFile} from '../../render/generated-file'
import {textsByHash} from '../lock-file'

export function settingsWrites(
  {settings: old, settingsEntry: before, settingsPath: path}: CodeBase,
  settings: SettingsFile,
): Write[] {
  if (old?.text === settings.text) return []
  if (before?.link) {
    throw new InputError('This is a symbolic link, and ns does not write through links. Make the change by hand.', {
      file: settings.file,
    })
  }
  const bytes = encode(settings.text, settings.encoding)
  return [{path, before, after: {...(before ?? fileEntry(bytes)), bytes}}]
}

interface LockInput {
  isGitIgnored: PathTest
  /** The texts that this run generated. They are needed only if the lock is written. */
  generated?: readonly GeneratedFile[]
  /** Whether the run writes anything else. Otherwise a lock of an earlier format stays as it is. */
  migrates: boolean
}

/** A lock that git turned to CRLF is no change, and stays CRLF. */
export function lockWrites({lockEntry: before, locks}: CodeBase, lock: Lock, input: LockInput): Write[] {
  const {isGitIgnored, generated = [], migrates} = input
  const [read, rival] = locks
  const mayStay = !migrates && !lock.files.some((file) => holdsText(file) && isGitIgnored(file.path))
  if (mayStay && before && read && !rival && isAsRead(lock, read, before.bytes)) return []
  const old = before ? decode(before.bytes).text : ''
  if (mayStay && toLf(old) === writeLock(lock)) return []
  const rendered = new Map([...(lock.rendered ?? []), ...textsByHash(generated)])
  const text = writeLock({...lock, version: LOCK_VERSION, files: storeTexts({...lock, rendered}, isGitIgnored)})
  if (toLf(old) === text) return []
  const bytes = Buffer.from(withLineEnd(text, lineEndOf(old)))
  return [{path: LOCK_FILE, before, after: {...(before ?? fileEntry(bytes)), bytes}}]
}
