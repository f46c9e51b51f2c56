import path from 'node:path'
import {isDeepStrictEqual} from 'node:util'
import {carryDeletion, carryEdit, carryNewFile} from '../../authoring/carry/carry-file'
import {carryKeys} from '../../authoring/carry/carry-package'
import {carryRename, findRenamed} from '../../authoring/carry/carry-rename'
import type {Carrying} from '../../authoring/carry/carrying'
import {Checkout, type Answers} from '../../authoring/carry/checkout'
import {nameExpressionsIn} from '../../authoring/name-expressions'
import {projectOfModel, readModel} from '../../authoring/read-model'
import {compareText, own} from '../../common/data'
import {decode, encode} from '../../common/encoding'
import {isExecutable, isTextEntry, sameBytes, textOfEntry, type Entry, type Tree} from '../../common/entry'
import {isWithin, matchPaths, PACKAGE_FILE} from '../../common/paths'
import {relativeWithin} from '../../disk/native-paths'
import {splitLines} from '../../merge/conflicts'
import {findHunks} from '../../merge/lines/find-hunks'
import {keysOfPackage, pathOfKey, type PackageKeys} from '../../merge/package/package-keys'
import type {Host} from '../../pipeline/host'
import {createRenderer} from '../../render/handlebars/create-renderer'
import type {Job} from '../../render/jobs/job'
import {findName, type Project} from '../../render/name/find-name'
import {renderFiles} from '../../render/render-files'
import {renderPackage} from '../../render/render-package'
import {loadHelpers} from '../../template/load-helpers'
import {layersOf, type Template} from '../../template/template'
import type {Outcome} from '../outcome'
import {carryInto, type CarryOptions} from './carry-into'
import {settingsOfUsers} from './settings-of-users'

interface Models {
  oldDir: string
  newDir: string
}

/** Carries what changed between two versions of a model into the template that was made from the first. */
export function carryModel(models: Models, dir: string, options: CarryOptions, host: Host): Promise<Outcome> {
  return carryInto(dir, {...options, leaveOut: models.oldDir}, host, (template) => carry(models, template, dir))
}

async function carry({oldDir, newDir}: Models, template: Template, dir: string): Promise<Carrying> {
  const {dirs, general} = template.config.data
  const read = (modelDir: string): Tree => {
    const [nested, isCustom] = [relativeWithin(modelDir, dir), matchPaths(dirs?.custom ? [dirs.custom] : [])]
    return readModel(modelDir, (file) => isCustom(file) || (nested !== undefined && isWithin(file, nested)))
  }
  const [old, given] = [read(oldDir), read(newDir)]
  const [was, is] = [projectOfModel(old, path.basename(oldDir)), projectOfModel(given, path.basename(newDir))]
  const next = new Map([...given].map(([file, entry]) => [file, renamed(entry, file, is, was.name)]))
  const project = projectOfModel(next, was.name)

  const layers = layersOf(template)
  const checkout = new Checkout(dir, layers, layers)
  const asksName = own(general, 'name') !== undefined
  const findValues: Carrying['findValues'] = (text, file) => (asksName ? nameExpressionsIn(text, file, project) : [])
  const run: Carrying = {checkout, findValues, findings: [], notices: []}
  run.onCarried = ({source, written}) => {
    for (const line of written.split('\n').filter((one) => /\{\{[^}]*general\.name\b/.test(one))) {
      run.notices.push({
        path: checkout.placeOf(source),
        message: `The name is replaced in: ${line.trim().slice(0, 120)}`,
      })
    }
  }
  const variants = await variantsOf(checkout, oldDir, was, asksName)
  const answers = variants[0]?.answers as Answers
  const isMade = (file: string): boolean => variants.some(({jobs}) => jobs.has(file))
  const renames = new Map([...findRenamed(old, next)].filter(([from, to]) => isMade(from) && !isMade(to)))
  const targets = new Set(renames.values())

  for (const file of [...new Set([...old.keys(), ...next.keys()])]
    .filter((one) => one !== PACKAGE_FILE && !targets.has(one))
    .sort(compareText)) {
    const [before, after] = [old.get(file), next.get(renames.get(file) ?? file)]
    const isSame = before && after && sameBytes(before, after) && isExecutable(before) === isExecutable(after)
    if (isSame && !renames.has(file)) continue
    const {job, ...closest} = await closestTo((before ?? after) as Entry, file, variants, checkout)
    const subject = {path: file, answers: closest.answers ?? answers}
    if (!before) await carryNewFile(subject, job, after as Entry, run)
    else if (job && after) await carryEdit(subject, job, {old: before, next: after}, run)
    else if (job) await carryDeletion(subject, job, {old: before, isModel: true}, run)
    else if (after) run.notices.push({message: `The model changed ${file}, which the template does not make.`})
    if (job && renames.has(file)) carryRename(job, [file, renames.get(file) ?? file], run)
  }

  const [oldKeys, newKeys] = [keysOfPackage(was.packageJson), keysOfPackage(project.packageJson)]
  for (const key of new Set([...oldKeys.keys(), ...newKeys.keys()])) {
    const change = {key, old: oldKeys.get(key), next: newKeys.get(key)}
    if (isDeepStrictEqual(change.old, change.next)) continue
    const giver = variants.find(({keys}) => keys?.has(key))
    if (giver || change.old === undefined) await carryKeys([change], giver?.answers ?? answers, run)
    else if (change.next !== undefined) {
      run.notices.push({
        message: `The model changed ${pathOfKey(key).join('.')} in ${PACKAGE_FILE}, which the template does not give.`,
      })
    }
  }
  return run
}

/** The two models may have been made under different names, and that is no change. */
function renamed(entry: Entry, file: string, project: Project, name: string): Entry {
  if (project.name === name || !isTextEntry(entry)) return entry
  const {text, encoding} = decode(entry.bytes)
  const places = findName(text, file, project)
  const replaced = places.reduceRight(
    (rest, {start}) => rest.slice(0, start) + name + rest.slice(start + project.name.length),
    text,
  )
  return {...entry, bytes: encode(replaced, encoding)}
}

interface Variant {
  answers: Answers
  jobs: Map<string, Job>
  keys?: PackageKeys
}

/** The author may have made a file or a line depend on an answer, so each answer that a question offers is tried. */
async function variantsOf(
  checkout: Checkout,
  codeDir: string,
  {name, packageJson}: Project,
  asksName: boolean,
): Promise<Variant[]> {
  const renderer = await createRenderer(checkout.template(), loadHelpers)
  const variants: Variant[] = []
  for (const settings of await settingsOfUsers(renderer, codeDir, asksName ? {name} : {})) {
    const answers = {settings, codeDir, packageJson}
    const rendering = await checkout.rendering(answers)
    variants.push({
      answers,
      jobs: new Map(rendering.listJobs().map((job) => [job.path, job])),
      keys: renderPackage(rendering),
    })
  }
  return variants
}

/** The answers with which the template gives a file most like the model's. */
async function closestTo(
  entry: Entry,
  file: string,
  variants: readonly Variant[],
  checkout: Checkout,
): Promise<{answers?: Answers; job?: Job}> {
  const lines = isTextEntry(entry) ? splitLines(textOfEntry(entry)) : []
  let best: {answers?: Answers; job?: Job; distance: number} = {distance: Infinity}
  for (const {answers, jobs} of variants) {
    const job = jobs.get(file)
    if (!job || best.distance === 0) continue
    const [{text = ''} = {}] = renderFiles(await checkout.rendering(answers), [job])
    // A line of the model's that is missing weighs more than one that the author added.
    const distance = findHunks(lines, splitLines(text)).reduce(
      (sum, {fromStart, fromEnd, toStart, toEnd}) => sum + (fromEnd - fromStart) * 1000 + toEnd - toStart,
      0,
    )
    if (distance < best.distance) best = {answers, job, distance}
  }
  return best
}
