import {describePlace} from '../../common/errors'
import {isWithin} from '../../common/paths'
import {chainOf, plainPath} from '../../common/renames'
import type {Notice} from '../../common/report'
import {standardJobs} from '../../render/jobs/standard-jobs'
import {allHandlebarsStringsOf, fileRenamesOf} from '../../template/read-config'
import type {Template} from '../../template/template'
import {placeFinder} from '../../yaml/read-yaml'

/** The entries of `renames.files` that can move nothing. `outputs` are the paths that the scenarios gave. */
export function renameWarningsOf(template: Template, outputs: ReadonlySet<string>): Notice[] {
  const {data: config} = template.config
  const renames = fileRenamesOf(config)
  const paths = [...outputs, ...standardJobs(template).map(({path}) => path)]
  const isGiven = (target: string): boolean => paths.some((path) => isWithin(path, target))
  // Other settings give other names in these folders.
  const folders = [
    ...Object.values(config.static ?? {}).flatMap((type) =>
      Object.values(type?.files ?? {}).map((file) => file?.directory ?? ''),
    ),
    ...[config.dirs?.components, config.dirs?.queries].filter((folder) => typeof folder === 'string'),
    ...allHandlebarsStringsOf(config).map(({text}) => text),
    ...paths.filter((path) => path.includes('__answers.')),
  ].map((pattern) => plainPath(pattern.replace(/[^/]*(?:__|\{\{).*/, '') || '.'))
  const mayBeGiven = (target: string): boolean =>
    isGiven(target) ||
    target === '.' ||
    folders.some((folder) =>
      folder === '.' ? !target.includes('/') : isWithin(target, folder) || isWithin(folder, target),
    )
  const targets = new Set(renames.values())

  return Object.keys(config.renames?.files ?? {}).flatMap((written) => {
    const [from = '', ...later] = chainOf(plainPath(written), renames)
    const problem = !later.some(mayBeGiven)
      ? `the template generates nothing at "${later.at(-1)}". Write output paths, without standard/ and .hbs`
      : later[0] === from || (paths.includes(from) && !targets.has(from))
        ? `the template still generates "${from}"`
        : undefined
    const path = describePlace(placeFinder(template.config)(['renames', 'files', written]))
    return problem ? {path, message: `The rename of "${written}" has no effect, since ${problem}.`} : []
  })
}
