import path from 'node:path'
import {toLf} from '../common/encoding'
import {CONFLICT_MARKER, withMarkers} from '../merge/conflicts'
import {showConflict} from '../merge/show-lines'
import type {ConflictQuestion} from '../pipeline/host'
import {choose, editText} from './prompts'
import {paint, paintDiff, print} from './terminal'

const MOST_LINES = 60

export async function resolveConflict(question: ConflictQuestion): Promise<string> {
  const {path: file, line, reason, mine, next, both, isWhole, number, total} = question
  print([
    '',
    `${paint('bold', `${file}:${line}`)} ${reason}`,
    ...(isWhole ? [] : paintDiff(showConflict(question, MOST_LINES), '    ')),
  ])
  const choices = [
    {name: 'Keep yours', value: mine},
    {name: "Take the template's", value: next},
    {name: 'Keep both, yours first', value: both ?? mine + next},
    {name: 'Edit', value: undefined},
  ]
  let draft = withMarkers(question, 'diff3')
  for (;;) {
    const chosen = await choose(`Conflict ${number} of ${total}`, isWhole ? choices.slice(0, 2) : choices)
    if (chosen !== undefined) return chosen
    draft = toLf(await editText('Leave the lines that you want, and no marker', draft, path.extname(file) || '.txt'))
    if (!CONFLICT_MARKER.test(draft) && !/^\|{7} /m.test(draft)) return draft.replace(/(?<=[^\n])$(?!\n)/, '\n')
    print([paint('red', 'Conflict markers are left in the text.')])
  }
}
