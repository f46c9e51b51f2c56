import {digest} from '../common/entry'
import {LOCK_FILE, type PathTest} from '../common/paths'
import {parseText} from '../markers/parse-text'
import {damagedLock, isText, type Lock, type LockedFile, syntaxOf} from './lock'
import {readOutline, writeOutline} from './outline'
import {packText, unpackText} from './pack-text'
import {type Clues, type OldText, rebuildText} from './rebuild-text'

/** What the template last gave: as it was rendered again, as the lock holds it, or as fingerprints recognise it. */
export function oldTextOf(locked: LockedFile, {rendered}: Lock, clues: Clues): OldText {
  const text = rendered?.get(locked.hash) ?? storedTextOf(locked)
  if (text !== undefined) return {text}
  const outline = readOutline(locked.outline ?? '')
  if (!outline) throw damagedLock(LOCK_FILE)
  return rebuildText(outline, clues, {syntax: syntaxOf(locked), placed: locked.placed})
}

export function formattedTextOf({formatted}: LockedFile): string | undefined {
  const text = formatted && unpackText(formatted.text)
  if (formatted && text === undefined) throw damagedLock(LOCK_FILE)
  return text
}

export function holdsText({text, formatted}: LockedFile): boolean {
  return text !== undefined || formatted !== undefined
}

export function storedTextOf({text: packed, hash}: LockedFile): string | undefined {
  if (packed === undefined) return undefined
  const text = unpackText(packed)
  if (text === undefined || digest(text) !== hash) throw damagedLock(LOCK_FILE)
  return text
}

/**
 * Readies the records for writing. Each holds its text, but a file that git ignores may hold secrets and gets only
 * fingerprints. So does one from an earlier format whose text is not to be had, until it is generated again.
 */
export function storeTexts(lock: Lock, isGitIgnored: PathTest): LockedFile[] {
  return lock.files.map((locked) => {
    if (!isText(locked)) return locked
    const isSecret = isGitIgnored(locked.path)
    if (isSecret ? !holdsText(locked) && locked.outline !== undefined : locked.text !== undefined) return locked
    const text = lock.rendered?.get(locked.hash) ?? storedTextOf(locked)
    if (text === undefined) return isSecret ? {...locked, formatted: undefined} : locked
    return isSecret
      ? {...locked, text: undefined, formatted: undefined, outline: writeOutline(parseText(text, syntaxOf(locked)))}
      : {...locked, text: packText(text), outline: undefined}
  })
}
