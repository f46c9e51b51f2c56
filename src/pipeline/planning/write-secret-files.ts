import {readGitIgnore} from '../../codebase/git-ignore'
import {once, type Data} from '../../common/data'
import {isExecutable, withExecutable} from '../../common/entry'
import {InputError} from '../../common/errors'
import {obstacleAt} from '../../plan/obstacle-at'
import {askGit} from '../../programs/git'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {prepareRender} from '../../render/prepare-render'
import {renderFiles} from '../../render/render-files'
import {hideSecrets} from '../../template/specs/secrets'
import type {Rendered} from '../render-template'
import {flagsFor} from '../settings/questions'
import type {CodePlan} from './plan-code'

const OWNER_ONLY = 0o600

/** By the `.gitignore` files as the plan leaves them. */
export function checkIgnoredByGit({secretFiles, lock, context: {plan, rules}}: CodePlan, codeDir: string): void {
  const isIgnored = once(() => readGitIgnore(codeDir, {planned: (path) => plan.writeTo(path)}))
  const path = lock.files.find((file) => file.secret && !rules.isIgnored(file.path) && !isIgnored()(file.path))?.path
  if (path === undefined) return
  const [name] = secretFiles.find((file) => file.path === path)?.secrets ?? []
  const message =
    name === undefined
      ? `This file holds a secret, and git would no longer ignore it. Delete it, or add /${path} to .gitignore.`
      : `This file prints the secret "${name}", but git does not ignore it. Add /${path} to .gitignore.`
  throw new InputError(message, {file: path})
}

/** Adds to the plan each file with a secret that the project lacks, and asks for the secrets. A preview has stand-ins. */
export async function writeSecretFiles(code: CodePlan, rendered: Rendered, isPreview = false): Promise<void> {
  const {plan, disk} = code.context
  const {secrets, codeBase} = rendered.inputs
  if (!secrets) return
  checkIgnoredByGit(code, codeBase.dir)
  for (const draft of code.secretFiles) {
    const {path} = draft
    if (disk(path).kind === 'entry') continue
    const obstacle = obstacleAt(path, disk(path), new Set())
    if (obstacle) {
      plan.notices.push({path, message: `Left out. ${obstacle.message}`})
      continue
    }
    let [file, lacking] = [draft, [] as string[]]
    // With one secret known, the file may turn out to print another.
    while (!isPreview && file.secrets && (lacking = await secrets.obtain(file.secrets)).length === 0) {
      file = renderWith(secrets.known, draft, rendered)
    }
    if (lacking.length > 0) {
      plan.notices.push({path, message: `Left out, since it needs a secret. Run: ns generate ${flagsFor(lacking)}`})
      continue
    }
    if (await askGit(codeBase.dir, '--literal-pathspecs', 'ls-files', '--', path)) {
      throw new InputError('This file prints a secret, but git tracks it. Run git rm --cached on it.', {file: path})
    }
    const entry = entryOfGenerated(file)
    plan.write(path, undefined, {...entry, mode: withExecutable(OWNER_ONLY, isExecutable(entry))})
  }
}

function renderWith(known: Data, {id}: GeneratedFile, {rendering, inputs}: Rendered): GeneratedFile {
  try {
    const real = prepareRender(rendering.renderer, inputs.settings, rendering.codeDir, known)(rendering.packageJson)
    const jobs = real.listJobs().filter((job) => job.id === id)
    return renderFiles(real, jobs)[0] as GeneratedFile
  } catch (error) {
    if (error instanceof Error) error.message = hideSecrets(error.message, known)
    throw error
  }
}
