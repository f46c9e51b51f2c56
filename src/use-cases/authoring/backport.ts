import {carryDeletion, carryEdit, carryNewFile} from '../../authoring/carry/carry-file'
import {carryKeys} from '../../authoring/carry/carry-package'
import {list, type Carrying} from '../../authoring/carry/carrying'
import type {Answers} from '../../authoring/carry/checkout'
import {editsOf} from '../../authoring/carry/edited-text'
import {checkoutAmong} from '../../authoring/carry/lay-over'
import {readModel} from '../../authoring/read-model'
import {entryOf} from '../../codebase/disk-view'
import {readGitIgnore} from '../../codebase/git-ignore'
import {once} from '../../common/data'
import {isExecutable, isTextEntry, sameBytes} from '../../common/entry'
import {InputError} from '../../common/errors'
import {isWithin, matchPaths, META, PACKAGE_FILE, type PathTest} from '../../common/paths'
import {relativeWithin, shownPath} from '../../disk/native-paths'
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
import {lastSourceOf} from '../../render/jobs/layer-jobs'
import {renderFiles} from '../../render/render-files'
import {isPlain} from '../../template/plain-starter'
import {startSession} from '../../template/start-session'
import {layersOf, sourceInCopy, type Template} from '../../template/template'
import {planForComparing} from '../diff'
import {attempt, type Outcome} from '../outcome'
import {carryInto} from './carry-into'
import {changedKeysOf} from './changed-keys'
import {nameAnswersIn} from './name-answers'

interface Project {
  rendered: Rendered
  planned: CodePlan
  only: readonly string[]
  /** Whether `--only` names a path, and whether it lets it through. */
  isNamed: PathTest
  isWanted: PathTest
}

const OUT_OF_DATE = 'It was generated from other settings, or from another version of the template'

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
      const project = {rendered, planned, only, isNamed, isWanted: (path: string) => only.length === 0 || isNamed(path)}
      const opening = {...options, leaveOut: codeDir, isPlain: layersOf(rendered.inputs.template).every(isPlain)}
      return carryInto(dir, opening, host, (template) => carryProject(project, template, dir))
    }),
  )
}

async function carryProject(project: Project, given: Template, dir: string): Promise<Carrying> {
  const {rendered, planned, isNamed, isWanted} = project
  const {codeBase, template, settings} = rendered.inputs
  const checkout = checkoutAmong(template, given, dir)
  const run: Carrying = {checkout, findValues: () => [], findings: [], notices: []}
  run.onCarried = nameAnswersIn(settings.data, run)
  const answers = await answersFor(checkout.template(), rendered)
  await carryGenerated(project, answers, run)
  await carryAdded(project, answers, run)
  if (isWanted(PACKAGE_FILE) && !planned.context.rules.isIgnored(PACKAGE_FILE)) {
    await carryKeys(changedKeysOf(codeBase, {isNamed: isNamed(PACKAGE_FILE)}, run), answers, run)
  }
  for (const {path} of planned.secretFiles.filter((file) => isNamed(file.path))) {
    run.notices.push({message: `${path} holds a secret, and is never carried.`})
  }
  return run
}

async function carryGenerated(
  {rendered, planned, isNamed, isWanted}: Project,
  answers: Answers,
  run: Carrying,
): Promise<void> {
  const {codeBase, template: installed} = rendered.inputs
  const rendering = await run.checkout.rendering(answers)
  const {template} = rendering.renderer
  const byId = <T extends {id: string}>(items: readonly T[]): Map<string, T> =>
    new Map(items.map((item) => [item.id, item]))
  const [jobs, raws, locked] = [byId(rendering.listJobs()), byId(rendered.files), byId(codeBase.lock.files)]
  // The checkout may have renamed a file since.
  const {fileRenames} = rulesOf(template.config.data, answers.settings.data)
  const {oldOf} = matchFiles(renderFiles(rendering, [...jobs.values()]), rendered.files, fileRenames)
  const jobOf = new Map([...oldOf].map(([file, old]) => [old.id, jobs.get(file.id)]))
  const allowsRewriting = rulesOf(installed.config.data, rendered.inputs.settings.data).allows('rewritten')
  const [{disk, rules}, isGitIgnored] = [planned.context, readGitIgnore(codeBase.dir)]

  for (const formatted of planned.generated.filter(({path}) => isWanted(path))) {
    const {path, id} = formatted
    if (!isNamed(path) && (rules.isIgnored(path) || rules.isWriteOnce(path) || isGitIgnored(path))) continue
    const [raw, mine, job] = [raws.get(id) ?? formatted, entryOf(disk(path)), jobOf.get(id)]
    const old = entryOfGenerated(raw)
    if (!mine) {
      if (job && isNamed(path)) await carryDeletion({path, answers}, job, {old, isModel: false}, run)
      continue
    }
    const texts = isTextEntry(old) && isTextEntry(mine) ? editsOf({raw, formatted, mine}, codeBase.lock) : undefined
    const isSame = texts ? texts.old === texts.next && !texts.problem : sameBytes(old, mine)
    if (isSame && isExecutable(old) === isExecutable(mine)) continue
    if (texts?.isOwn && allowsRewriting && !isNamed(path)) {
      run.notices.push({
        message: `The project rewrote ${path}, so it was not carried. To carry it, name it with --only.`,
      })
      continue
    }
    const problem = texts?.problem ?? (locked.get(id)?.hash === lockFile(raw).hash ? undefined : OUT_OF_DATE)
    if (job && problem === undefined) await carryEdit({path, answers}, job, {old, next: mine, texts}, run)
    else {
      const source = job ? lastSourceOf(template, job) : sourceInCopy(installed, raw.source)
      list(run, {source}, `The edits of ${path} were not carried. ${problem ?? 'The template no longer makes it'}.`)
    }
  }
}

/** The project's own files, as far as `--only` names them. */
async function carryAdded({rendered, planned, only, isNamed}: Project, answers: Answers, run: Carrying): Promise<void> {
  if (only.length === 0) return
  const nested = relativeWithin(answers.codeDir, run.checkout.dir)
  const present = readModel(answers.codeDir, (path) => nested !== undefined && isWithin(path, nested))
  const known = new Set([PACKAGE_FILE, ...[...planned.lock.files, ...rendered.files].map(({path}) => path)])
  const paths = [...known, ...present.keys()]
  const idle = only.find((pattern) => !paths.includes(pattern) && !paths.some(matchPaths([pattern])))
  if (idle !== undefined) {
    throw new InputError(
      `--only ${idle} matches no file. Give a path from the root of the code base, of a file that git does not ignore.`,
    )
  }
  const jobs = new Map((await run.checkout.rendering(answers)).listJobs().map((job) => [job.path, job]))
  for (const [path, entry] of present) {
    if (isNamed(path) && !known.has(path)) await carryNewFile({path, answers}, jobs.get(path), entry, run)
  }
}

/** The project's answers, as an upgrade to the checkout would leave them. */
async function answersFor(template: Template, {inputs}: Rendered): Promise<Answers> {
  const [codeDir, old, config] = [inputs.codeBase.dir, inputs.template.config.data, template.config.data]
  const {settings} = await renameAnswers(knownTo(template, inputs.settings), config, old)
  const session = once(() => startSession(template, 'generate', codeDir))
  const {answers} = await answerQuestions(template, settings, {isDue: isAddedSince(old, config), ask: madeUp, session})
  return {settings: withGeneral(settings, answers), codeDir, packageJson: packageJsonOf(codeDir)}
}
