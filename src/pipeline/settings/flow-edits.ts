import path from 'node:path'
import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, isData, isList, own, valueAt} from '../../common/data'
import {decode, lineAt, RAW_BYTE} from '../../common/encoding'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import {type Flow, flowToUnits} from '../../units/flow-to-units'
import type {YamlEdit} from '../../yaml/edit-yaml'
import {editSettings, readGivenFile} from './complete-settings'

interface Importing {
  notices: Notice[]
  /** Drop the units that are there: in a new code base they are only the sample's. */
  replacesAll?: boolean
}

export async function withFlow(settings: SettingsFile, given: string, importing: Importing): Promise<SettingsFile> {
  return editSettings(settings, flowEdits(settings, given, importing))
}

/**
 * The edits that put a flow file's units into ns.yml. `imports` remembers them, so that importing again can drop some.
 */
export function flowEdits({data}: SettingsFile, given: string, {notices, replacesAll}: Importing): YamlEdit[] {
  const flow = readFlow(given, notices)
  const record = ['imports', path.basename(given)]
  const isGone = (group: 'joins' | 'units', name: string): boolean => {
    const earlier = valueAt(data, [...record, group])
    return (
      own<unknown>(flow[group], name) === undefined &&
      (replacesAll === true || (isList(earlier) && earlier.includes(name)))
    )
  }
  const groupAfter = (group: 'joins' | 'units'): [string, unknown][] =>
    entriesOf<unknown>(data[group]).filter(([name]) => !isGone(group, name))

  const units = entriesOf(flow.units).map(([name, unit]): [string, unknown] => {
    // Other keys of a unit, such as its slug, are the user's.
    const others = entriesOf<unknown>(replacesAll ? undefined : own(data.units, name)).filter(
      ([key]) => key !== 'properties',
    )
    return [name, {...Object.fromEntries(others), ...unit}]
  })
  const allUnits = Object.fromEntries([...groupAfter('units'), ...units])
  const joins = Object.fromEntries([...groupAfter('joins'), ...entriesOf(flow.joins)])
  const inUse = Object.values(allUnits).flatMap((unit) =>
    isData(unit) ? (unit.userClass ?? data.userClass ?? []) : [],
  )
  return [
    {path: ['userClass'], value: flow.userClasses[0]},
    {path: ['userClasses'], value: [...new Set([...flow.userClasses, ...inUse])]},
    ...(replacesAll ? [{path: ['units'], value: {}}] : []),
    {path: ['units'], value: allUnits},
    {path: ['joins'], value: Object.keys(joins).length > 0 ? joins : undefined},
    {path: record, value: {units: Object.keys(flow.units), joins: Object.keys(flow.joins)}},
  ]
}

function readFlow(given: string, notices: Notice[]): Flow {
  const {bytes, file} = readGivenFile(given)
  const {text} = decode(bytes)
  const flow = flowToUnits(text)
  const undecodable = text.search(new RegExp(`^\\s*(?:new|connect).*${RAW_BYTE.source}|\\0`, 'mu'))
  if (undecodable >= 0) {
    throw new InputError('This line is not valid UTF-8. Save the file as UTF-8.', {
      file,
      line: lineAt(text, undecodable),
    })
  }
  const warnings = flow.warnings.map(({line, message}) => `${file}:${line}: ${message}`)
  const [first, ...others] = flow.errors
  if (first) {
    const rest = [...others.map(({line, message}) => `${file}:${line}: ${message}`), ...warnings]
    throw new InputError([first.message, ...rest].join('\n'), {file, line: first.line})
  }
  notices.push(...warnings.map((message) => ({message})))
  return flow
}
