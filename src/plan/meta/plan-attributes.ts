import {entryOf} from '../../codebase/disk-view'
import {decode, encode, lineEndOf, toLf, withLineEnd} from '../../common/encoding'
import {fileEntry} from '../../common/entry'
import {ATTRIBUTES_FILE} from '../../common/paths'
import {ORDER_FILE} from '../../template/layers/members'
import type {PlanContext} from '../plan-context'

// git then keeps the records of both branches where it would conflict, and the next run settles them.
const MERGE_RULE = '/ns.lock merge=union'
const ORDER_RULE = `/template/${ORDER_FILE} merge=union`
const GENERATED = 'linguist-generated gitlab-generated'
const COPY = ['/template/**', '/template.pack']

/**
 * Has GitHub and GitLab fold the lock in a pull request, and the copy too unless it holds code that somebody should
 * read. The lines that a person wrote in the file stay, and have the last word.
 */
export function planAttributes(
  {hasCode, hasAdded}: {hasCode: boolean; hasAdded: boolean},
  {plan, disk}: PlanContext,
): void {
  const onDisk = disk(ATTRIBUTES_FILE)
  const before = entryOf(onDisk)
  if (plan.writesTo(ATTRIBUTES_FILE) || (before ? before.link : onDisk.kind !== 'absent')) return
  const {text, encoding} = decode(before?.bytes ?? Buffer.from(`${MERGE_RULE}\n`))
  const rulesFor = (patterns: readonly string[]): string[] => patterns.map((pattern) => `${pattern} ${GENERATED}`)
  const others = toLf(text)
    .split('\n')
    .filter((line) => ![...rulesFor(['/ns.lock', ...COPY]), ORDER_RULE].includes(line))
  const lines = [...rulesFor(['/ns.lock', ...(hasCode ? [] : COPY)]), ...(hasAdded ? [ORDER_RULE] : []), ...others]
  const bytes = encode(withLineEnd(lines.join('\n'), lineEndOf(text)), encoding)
  plan.writeQuietly({path: ATTRIBUTES_FILE, before, after: {...(before ?? fileEntry(bytes)), bytes}})
}
