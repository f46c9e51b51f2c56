import {toLf} from '../common/encoding'
import {baseName} from '../common/paths'
import {CONFLICT_MARKER, withMarkers} from '../merge/conflicts'
import {showConflict} from '../merge/show-lines'
import type {ConflictQuestion} from '../pipeline/host'
import {editText} from './edit-text'
import {choose} from './prompts'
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
    {name: 'Edit, and leave the lines that you want', value: undefined},
  ]
  let draft = withMarkers(question, 'diff3')
  for (;;) {
    const chosen = await choose(`Conflict ${number} of ${total}`, isWhole ? choices.slice(0, 2) : choices)
    if (chosen !== undefined) return chosen
    const edited = await editText(draft, baseName(file))
    if ('text' in edited) draft = toLf(edited.text)
    if (!CONFLICT_MARKER.test(draft) && !/^\|{7} /m.test(draft)) return draft.replace(/(?<=[^\n])$(?!\n)/, '\n')
    print([paint('red', 'problem' in edited ? edited.problem : 'There are unresolved conflict markers in the text.')])
  }
}
