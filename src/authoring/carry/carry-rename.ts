import {countOf, own} from '../../common/data'
import {encode} from '../../common/encoding'
import {isTextEntry, sameBytes, textOfEntry, type Entry, type Tree} from '../../common/entry'
import {rulesFor} from '../../render/jobs/file-rules'
import type {Job} from '../../render/jobs/job'
import {layerJobsOf} from '../../render/jobs/layer-jobs'
import {standardPathOf} from '../../render/jobs/standard-jobs'
import {CONFIG_FILE, sourceInCopy} from '../../template/template'
import {editYaml, type YamlEdit} from '../../yaml/edit-yaml'
import {readYaml} from '../../yaml/read-yaml'
import {list, type Carrying} from './carrying'

const LEAST_LIKENESS = 0.6

/** By its old path, the new path of each file that a model has renamed: most of its lines are the same. */
export function findRenamed(old: Tree, next: Tree): Map<string, string> {
  const only = (tree: Tree, other: Tree): [string, Entry][] =>
    [...tree].filter(([path, {bytes}]) => !other.has(path) && bytes.length > 0)
  const added = only(next, old)
  const pairs = only(old, next).flatMap(([from, was]) =>
    added.map(([to, is]) => ({from, to, likeness: likenessOf(was, is)})),
  )
  const renamed = new Map<string, string>()
  for (const {from, to} of pairs
    .filter(({likeness}) => likeness >= LEAST_LIKENESS)
    .sort((a, b) => b.likeness - a.likeness)) {
    if (!renamed.has(from) && ![...renamed.values()].includes(to)) renamed.set(from, to)
  }
  return renamed
}

function likenessOf(a: Entry, b: Entry): number {
  if (sameBytes(a, b) || !isTextEntry(a) || !isTextEntry(b)) return Number(sameBytes(a, b))
  const [was = [], is = []] = [a, b].map((entry) => textOfEntry(entry).match(/\w.*/g) ?? [])
  const counts = countOf(is)
  const shared = [...countOf(was)].reduce((sum, [line, count]) => sum + Math.min(count, counts.get(line) ?? 0), 0)
  return shared / Math.max(was.length, is.length, 1)
}

/** Renames a file's source and its rule under `files`, and records the rename, so that the users' edits follow. */
export function carryRename(job: Job, [from, to]: [string, string], run: Carrying): void {
  const {checkout} = run
  const template = checkout.template()
  const written = sourceInCopy(template, job.source)
  // Its edit may have made a Handlebars file of a copy.
  const source = checkout.entry(written) ? written : `${written}.hbs`
  const target =
    source.replace(/^((?:.*\/)?(?:standard(?:\.plain)?|fileTemplates)\/).*$/s, (_, folder: string) => folder + to) +
    (source.endsWith(`${from}.hbs`) ? '.hbs' : '')
  const isSimple =
    standardPathOf(job.source) === from &&
    layerJobsOf(template, job).length < 2 &&
    checkout.pathOf(source) !== undefined
  const rulesOver = (path: string): string =>
    rulesFor(template.config.data, [from, to])
      .filter(({pattern, matches}) => pattern !== from && matches(path))
      .map(({pattern}) => pattern)
      .join()
  if (!isSimple || checkout.entry(target) || rulesOver(from) !== rulesOver(to)) {
    return list(
      run,
      {source},
      `The model renamed ${from} to ${to}. That was not carried, since the template places the file in its own way.`,
    )
  }
  checkout.change(
    new Map([
      [target, checkout.entry(source)],
      [source, undefined],
    ]),
  )
  if (job.isPlain) return
  const configFile = checkout.sourceFor(CONFIG_FILE, CONFIG_FILE)
  const entry = checkout.entry(configFile) as Entry
  const config = readYaml(entry.bytes, checkout.placeOf(configFile))
  const hasRule = own(config.data.files as Record<string, unknown> | undefined, from) !== undefined
  const edits: YamlEdit[] = [
    ...(hasRule ? [{path: ['files', from], renameTo: to}] : []),
    {path: ['renames', 'files', from], value: to},
  ]
  checkout.change(new Map([[configFile, {...entry, bytes: encode(editYaml(config, edits).text, config.encoding)}]]))
}
