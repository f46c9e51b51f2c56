import {isDeepStrictEqual} from 'node:util'
import {carryDeletion, carryEdit, carryNewFile} from '../../authoring/carry/carry-file'
import {carryKeys, type KeyChange} from '../../authoring/carry/carry-package'
import {list, type Carrying} from '../../authoring/carry/carrying'
import type {Answers} from '../../authoring/carry/checkout'
import {editsOf} from '../../authoring/carry/edited-text'
import {checkoutAmong} from '../../authoring/carry/lay-over'
import {readModel} from '../../authoring/read-model'
import {entryOf} from '../../codebase/disk-view'
import {readGitIgnore} from '../../codebase/git-ignore'
import {isData, once, valueAt} from '../../common/data'
import {isExecutable, isTextEntry, sameBytes} from '../../common/entry'
import {InputError} from '../../common/errors'
import {isWithin, matchPaths, META, PACKAGE_FILE, type PathTest} from '../../common/paths'
import {relativeWithin, shownPath} from '../../disk/native-paths'
import {isTemplateValue, keysOfPackage, pathOfKey} from '../../merge/package/package-keys'
import {offered, offeredKeysOf} from '../../merge/package/package-offer'
import type {Host} from '../../pipeline/host'
import {knownTo, packageJsonOf} from '../../pipeline/open/baseline'
import {inWorkspace} from '../../pipeline/open/workspace'
import type {BackportOptions} from '../../pipeline/options'
import type {CodePlan} from '../../pipeline/planning/plan-code'
import type {Rendered} from '../../pipeline/render-template'
import {madeUp} from '../../pipeline/settings/implied-settings'
import {answerQuestions, isAddedSince, withGeneral} from '../../pipeline/settings/questions'
import {renameAnswers} from '../../pipeline/settings/rename-answers'
import {matchFiles} from '../../plan/files/match-files'
import {lockFile} from '../../plan/lock-file'
import {rulesOf} from '../../plan/rules'
import {entryOfGenerated} from '../../render/generated-file'
import {renderFiles} from '../../render/render-files'
import {isPlain} from '../../template/plain-starter'
import {startSession} from '../../template/start-session'
import {layersOf, sourceInCopy, type Template} from '../../template/template'
import {planForComparing} from '../diff'
import {attempt, type Outcome} from '../outcome'
import {carryInto} from './carry-into'
import {nameAnswersIn} from './name-answers'

interface Project {
  rendered: Rendered
  planned: CodePlan
  /** Whether `--only` names a path, and whether it lets it through. */
  isNamed: PathTest
  isWanted: PathTest
}

/** These say which project it is. */
const OWN_KEYS = [
  'name',
  'version',
  'description',
  'author',
  'contributors',
  'repository',
  'homepage',
  'bugs',
  'keywords',
]

/** Carries a code base's edits into a checkout of its template. The code base is only read. */
export function backport(codeDir: string, dir: string, options: BackportOptions, host: Host): Promise<Outcome> {
  return attempt(dir, () =>
    inWorkspace(codeDir, {host, writes: false}, async () => {
      const inside = relativeWithin(codeDir, dir)
      if (inside === '' || isWithin(inside ?? '', META)) {
        throw new InputError("This belongs to the code base. Give a checkout of the template's own source.", {
          file: shownPath(dir),
        })
      }
      const {rendered, planned} = await planForComparing(codeDir)
      const {only = []} = options
      const isNamed = matchPaths(only, (pattern) => planned.generated.some(({path}) => isWithin(path, pattern)))
      const project = {rendered, planned, isNamed, isWanted: (path: string) => only.length === 0 || isNamed(path)}
      const opening = {...options, leaveOut: codeDir, isPlain: layersOf(rendered.inputs.template).every(isPlain)}
      return carryInto(dir, opening, host, (template) => carryProject(project, template, dir, only))
    }),
  )
}

async function carryProject(
  project: Project,
  given: Template,
  dir: string,
  only: readonly string[],
): Promise<Carrying> {
  const {rendered, planned, isNamed, isWanted} = project
  const {codeBase, template: installed} = rendered.inputs
  const checkout = checkoutAmong(installed, given, dir)
  const run: Carrying = {checkout, findValues: () => [], findings: [], notices: []}
  run.onCarried = nameAnswersIn(rendered.inputs.settings.data, run)
  const answers = await answersFor(checkout.template(), rendered)
  const rendering = await checkout.rendering(answers)
  const jobs = rendering.listJobs()
  const {fileRenames} = rulesOf(rendering.renderer.template.config.data, answers.settings.data)
  const {oldOf} = matchFiles(renderFiles(rendering, jobs), rendered.files, fileRenames)
  const idOf = new Map([...oldOf].map(([file, old]) => [old.id, file.id]))
  const [raws, locked] = [
    new Map(rendered.files.map((file) => [file.id, file])),
    new Map(codeBase.lock.files.map((file) => [file.id, file])),
  ]
  const {disk, rules} = planned.context
  const isGitIgnored = readGitIgnore(codeBase.dir)

  for (const formatted of planned.generated.filter(({path}) => isWanted(path))) {
    const {path, id} = formatted
    if (!isNamed(path) && (rules.isIgnored(path) || rules.isWriteOnce(path) || isGitIgnored(path))) continue
    const [raw, mine] = [raws.get(id) ?? formatted, entryOf(disk(path))]
    const [old, job] = [entryOfGenerated(raw), jobs.find((one) => one.id === idOf.get(id))]
    if (!mine) {
      if (job && isNamed(path)) await carryDeletion({path, answers}, job, {old, isModel: false}, run)
      continue
    }
    const texts = isTextEntry(old) && isTextEntry(mine) ? editsOf(raw, formatted, mine) : undefined
    const isSame = texts ? texts.old === texts.next && !texts.problem : sameBytes(old, mine)
    if (isSame && isExecutable(old) === isExecutable(mine)) continue
    const refuse = (reason: string): void =>
      list(
        run,
        {source: sourceInCopy(job ? rendering.renderer.template : installed, (job ?? raw).source)},
        `The edits of ${path} were not carried. ${reason}.`,
      )
    if (texts?.problem) refuse(texts.problem)
    else if (locked.get(id)?.hash !== lockFile(raw).hash) {
      refuse('It was generated from other settings, or from another version of the template')
    } else if (job) await carryEdit({path, answers}, job, {old, next: mine, texts}, run)
    else refuse('The template no longer makes it')
  }

  const known = new Set([PACKAGE_FILE, ...[...planned.lock.files, ...rendered.files].map(({path}) => path)])
  const nested = relativeWithin(codeBase.dir, dir)
  const present =
    only.length > 0 ? readModel(codeBase.dir, (path) => nested !== undefined && isWithin(path, nested)) : []
  const added = [...present].filter(([path]) => isNamed(path) && !known.has(path))
  for (const [path, entry] of added) {
    await carryNewFile(
      {path, answers},
      jobs.find((job) => job.path === path),
      entry,
      run,
    )
  }
  if (isWanted(PACKAGE_FILE) && !rules.isIgnored(PACKAGE_FILE)) {
    await carryKeys(keyChangesOf(project, run), answers, run)
  }
  const paths = [...known, ...added.map(([path]) => path)]
  for (const pattern of only.filter(
    (one) => !paths.some(matchPaths([one], () => paths.some((path) => isWithin(path, one)))),
  )) {
    throw new InputError(
      `--only ${pattern} matches no file. Give a path from the root of the code base, of a file that git does not ignore.`,
    )
  }
  for (const {path} of planned.secretFiles.filter((file) => isNamed(file.path))) {
    run.notices.push({message: `${path} holds a secret, and is never carried.`})
  }
  return run
}

/** The project's answers, as an upgrade to the checkout would leave them. */
async function answersFor(template: Template, {inputs}: Rendered): Promise<Answers> {
  const [codeDir, old, config] = [inputs.codeBase.dir, inputs.template.config.data, template.config.data]
  const {settings} = await renameAnswers(knownTo(template, inputs.settings), config, old)
  const session = once(() => startSession(template, 'generate', codeDir))
  const {answers} = await answerQuestions(template, settings, {isDue: isAddedSince(old, config), ask: madeUp, session})
  return {settings: withGeneral(settings, answers), codeDir, packageJson: packageJsonOf(codeDir)}
}

function keyChangesOf({rendered, isNamed}: Project, {notices}: Carrying): KeyChange[] {
  const {dir, lock} = rendered.inputs.codeBase
  const [offer, data] = [lock.packageKeys, packageJsonOf(dir)]
  const given = offeredKeysOf(offer)
  // A package.json that the template has no part in is a new file.
  if (Object.keys(data).length === 0 || (given.length === 0 && !isNamed(PACKAGE_FILE))) return []
  return [...new Set([...given, ...keysOfPackage(data).keys()])].flatMap((key) => {
    const [path, old] = [pathOfKey(key), offer.template.get(key)]
    const [next, had] = [valueAt(data, path), offered(offer, key) ?? offer.setup.get(key)]
    const isUnsettled = had === undefined && given.includes(key)
    if (isUnsettled || isTemplateValue(next, had) || (isData(next) && (isData(had) || isDeepStrictEqual(next, {})))) {
      return []
    }
    const isOwn = OWN_KEYS.includes(path[0] ?? '')
    if (isOwn ? old !== undefined : next === undefined && old === undefined) {
      const reason = isOwn ? "is the project's own" : "was removed, but comes from the template's setup"
      notices.push({message: `${path.join('.')} in ${PACKAGE_FILE} ${reason}, and was not carried.`})
      return []
    }
    return isOwn ? [] : [{key, old, next}]
  })
}
