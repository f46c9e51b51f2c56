import {notACodeBase} from '../../codebase/load-code-base'
import {InputError} from '../../common/errors'
import {baseName} from '../../common/paths'
import type {Notice} from '../../common/report'
import {findTemplate, type TemplateSource} from '../../sources/find-template'
import {layersOf} from '../../template/template'
import {type OpenCodeBase, readableTemplateOf} from '../open/open-code-base'
import {describeNoSource, recordedSourceOf} from '../open/recorded-source'
import type {GenerateOptions} from '../options'

/** One of the code base's templates that stays. With no `source`, it stays as the copy has it. */
export interface Requested {
  folder: string
  source?: TemplateSource
  to?: string
}

/** What `-t`, `--upgrade`, `--layer` and `--remove` mean for the templates that the code base has. */
export function requestedSources(
  codeBase: OpenCodeBase,
  {template, upgrade, layer = [], remove = [], to}: GenerateOptions,
): {staying: Requested[]; notices: Notice[]} {
  if (template === undefined && !codeBase.settings) throw notACodeBase(codeBase.dir)
  const removed = remove.map((name) => folderNamed(name, codeBase, '--remove'))
  if (removed.includes('')) {
    throw new InputError(
      "--remove takes away an added template, and this is the code base's first. To replace it, give -t.",
    )
  }
  const folders = [...codeBase.members.keys()].filter((folder) => !removed.includes(folder))
  const named = layer.map((name) => folderNamed(name, codeBase, '--layer'))
  const upgraded = upgrade ? folders.filter((folder) => named.length === 0 || named.includes(folder)) : []
  const staying = folders.map((folder): Requested => {
    if (folder === '' && template !== undefined) return {folder, source: findTemplate(template)}
    if (!upgraded.includes(folder)) return {folder}
    // A ref or a range means something only for one template.
    const moves = to === 'latest' || folder === '' || named.length > 0
    return {folder, source: recordedSourceOf(codeBase, folder), to: moves ? to : undefined}
  })
  const unknown = staying.filter(({folder, source}) => upgraded.includes(folder) && !source)
  const needed = unknown.find(
    (one) => named.length > 0 || unknown.length === upgraded.length || (one.to ?? 'latest') !== 'latest',
  )
  if (needed) throw new InputError(describeNoSource(needed.folder))
  return {staying, notices: unknown.map(({folder}) => ({message: `${describeNoSource(folder)} It stays as it is.`}))}
}

/** A template goes by the name in its config, and an added one also by its folder's. */
function folderNamed(name: string, codeBase: OpenCodeBase, flag: string): string {
  const members = [...codeBase.members.keys()].map((folder) => {
    const template = readableTemplateOf(codeBase, folder)
    const names = (template ? layersOf(template) : []).map(({config}) => config.data.name?.toString())
    return {folder, title: names.at(-1) ?? baseName(folder), parents: names.slice(0, -1)}
  })
  const found = members.findLast(({folder, title}) => name !== '' && [title, baseName(folder)].includes(name))
  if (found) return found.folder
  const child = members.find(({parents}) => parents.includes(name))
  if (child) {
    throw new InputError(
      `${flag}: "${name}" is a parent of the template "${child.title}", and goes only with that one.`,
    )
  }
  const titles = members.flatMap(({title}) => title || [])
  throw new InputError(
    `${flag}: the code base has no template "${name}".${titles.length > 0 ? ` It has: ${titles.join(', ')}.` : ''}`,
  )
}
