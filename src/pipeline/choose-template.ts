import fs from 'node:fs'
import {statePath} from '../apply/state-dir'
import {notACodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import type {Notice} from '../common/report'
import {type FetchedTemplate, fetchTemplate} from '../sources/fetch-template'
import type {FetchContext} from '../sources/fetched'
import {bundledTemplates, findTemplate, type TemplateSource} from '../sources/find-template'
import {isGitUrl} from '../sources/git/git-source'
import {lockOf} from './open/baseline'
import type {OpenCodeBase} from './open/open-code-base'
import type {GenerateOptions} from './options'

// A local path is of no use on another machine, so it is kept out of the lock.
const LOCAL_SOURCE = 'source'

/** The template that `-t` or `--upgrade` brings, if either is given. */
export async function fetchIncoming(
  codeBase: OpenCodeBase,
  {template, upgrade, to}: GenerateOptions,
  context: FetchContext,
): Promise<FetchedTemplate | undefined> {
  if (!codeBase.settings && template === undefined) throw notACodeBase(codeBase.dir)
  if (template !== undefined) return fetchTemplate(findTemplate(template), context)
  if (!upgrade) return undefined
  const source = recordedSourceOf(codeBase)
  return fetchTemplate(to === undefined ? source : await moveSource(source, to, context), context)
}

export function recordedSourceOf(codeBase: OpenCodeBase): TemplateSource {
  const recorded = lockOf(codeBase).template.source
  const source = recorded ?? localSourceOf(codeBase.dir)
  if (source === undefined) {
    throw new InputError(
      'No source of the template is recorded: it came from a local path, or before ns. Give it with -t to ns generate.',
    )
  }
  return findTemplate(source, {mayBeLocal: recorded === undefined})
}

/** `extends` counts only as a list. A lone source there is more likely a slip than a key of the author's own. */
export function noticeOfLoneParent({layers}: FetchedTemplate): Notice[] {
  return layers.flatMap(({layer: {config}}) => {
    const parent = config.data.extends
    const isSource =
      typeof parent === 'string' &&
      (/^(?:\.\.?\/|npm:)/.test(parent) || isGitUrl(parent) || bundledTemplates().has(parent))
    return isSource
      ? {message: `${config.file}: extends is not a list, and so is not followed. Write it in brackets.`}
      : []
  })
}

async function moveSource(source: TemplateSource, to: string, context: FetchContext): Promise<TemplateSource> {
  if (to.trim() === '' || /::|#|^-/.test(to)) throw new InputError(`--to takes a ref, a range or latest, not "${to}".`)
  if (source.kind === 'git') {
    const {moveGitSource} = await import('../sources/git/fetch-git')
    return moveGitSource(source, to, context.downloads)
  }
  if (source.kind === 'npm') {
    const {movePackageSource} = await import('../sources/fetch-package')
    return movePackageSource(source, to, context)
  }
  // One call can then bring code bases of all kinds up to date.
  if (to === 'latest') return source
  throw new InputError(
    '--to needs a template from git or npm, and this one has only one version. Give another with -t.',
  )
}

export function localSourceOf(codeDir: string): string | undefined {
  const file = statePath(codeDir, LOCAL_SOURCE)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}

export function rememberLocalSource(codeDir: string, {own: {localSource}}: FetchedTemplate): void {
  if (localSource === localSourceOf(codeDir)) return
  const file = statePath(codeDir, LOCAL_SOURCE)
  try {
    fs.rmSync(file, {force: true})
    if (localSource !== undefined) fs.writeFileSync(file, localSource)
  } catch {
    // The run has succeeded. Without this note, the next upgrade needs -t.
  }
}
