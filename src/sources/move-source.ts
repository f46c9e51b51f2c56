import {InputError} from '../common/errors'
import type {FetchContext} from './fetched'
import type {TemplateSource} from './find-template'

/** The source that `--to` makes of the recorded one. */
export async function moveSource(source: TemplateSource, to: string, context: FetchContext): Promise<TemplateSource> {
  if (to.trim() === '' || /::|#|^-/.test(to)) throw new InputError(`--to takes a ref, a range or latest, not "${to}".`)
  if (source.kind === 'git') {
    const {moveGitSource} = await import('./git/fetch-git')
    return moveGitSource(source, to, context.downloads)
  }
  if (source.kind === 'npm' || source.kind === 'npx') {
    const {moveSpec} = await import('./registry')
    const spec = await moveSpec(source.spec, to, context)
    return source.kind === 'npm' ? {...source, spec, given: `npm:${spec}`} : {...source, spec}
  }
  // One call can then bring code bases of all kinds up to date.
  if (to === 'latest') return source
  throw new InputError(
    '--to needs a template from git or npm, and this one has only one version. Give another with -t.',
  )
}
