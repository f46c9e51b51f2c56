import type {CodeBase, SettingsFile} from '../codebase/load-code-base'
import {decode, encode, lineEndOf, toLf, withLineEnd} from '../common/encoding'
import {fileEntry, type Write} from '../common/entry'
import {InputError} from '../common/errors'
import {LOCK_FILE} from '../common/paths'
import type {Lock} from '../lock/lock'
import {writeLock} from '../lock/lock-format'

export function settingsWrites(
  {settings: old, settingsEntry: before, settingsPath: path}: CodeBase,
  settings: SettingsFile,
): Write[] {
  if (old?.text === settings.text) return []
  if (before?.link) {
    throw new InputError('This is a symbolic link, and ns writes through none. Make the change by hand.', {
      file: settings.file,
    })
  }
  const bytes = encode(settings.text, settings.encoding)
  return [{path, before, after: {...(before ?? fileEntry(bytes)), bytes}}]
}

/** A lock that git turned to CRLF is no change, and stays CRLF. */
export function lockWrites({lockEntry: before}: CodeBase, lock: Lock): Write[] {
  const text = writeLock(lock)
  const old = before ? decode(before.bytes).text : ''
  if (toLf(old) === text) return []
  const bytes = Buffer.from(withLineEnd(text, lineEndOf(old)))
  return [{path: LOCK_FILE, before, after: {...(before ?? fileEntry(bytes)), bytes}}]
}
