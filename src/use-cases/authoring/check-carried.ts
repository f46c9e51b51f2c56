import {list, type Carrying} from '../../authoring/carry/carrying'
import {renderingOf, withEveryKind} from '../../authoring/check/scenarios'
import type {SettingsFile} from '../../codebase/load-code-base'
import {InputError, orNothing} from '../../common/errors'
import {findFaults} from '../../merge/syntax/find-faults'
import {languageOf} from '../../merge/syntax/languages'
import type {GeneratedFile} from '../../render/generated-file'
import {createRenderer, type Renderer} from '../../render/handlebars/create-renderer'
import {renderFiles} from '../../render/render-files'
import {loadHelpers} from '../../template/load-helpers'
import {sourceInCopy} from '../../template/template'
import {settingsOfUsers} from './settings-of-users'

/** A change was checked with one project's answers. This lists each file that it breaks for other answers. */
export async function checkCarried(run: Carrying): Promise<void> {
  const {checkout} = run
  if (checkout.changes.size === 0) return
  const originals = new Map([...checkout.changes.keys()].map((source) => [source, checkout.original(source)]))
  const [old, next] = [
    await createRenderer(checkout.template(originals), loadHelpers),
    await createRenderer(checkout.template(), loadHelpers),
  ]
  const filesOf = (renderer: Renderer, settings: SettingsFile): GeneratedFile[] => {
    const rendering = orNothing(() => renderingOf(renderer, withEveryKind(renderer.template, settings), checkout.dir))
    return (rendering && orNothing(() => renderFiles(rendering, rendering.listJobs()))) ?? []
  }
  const faultsIn = ({text, path}: GeneratedFile): number => findFaults(text, path, languageOf(path, text)).length
  const all = await settingsOfUsers(old, checkout.dir).catch((error: unknown) =>
    error instanceof InputError ? [] : Promise.reject(error as Error),
  )
  const listed = new Set<string>()
  for (const settings of all) {
    const before = new Map(filesOf(old, settings).map((file) => [file.id, file]))
    for (const file of filesOf(next, settings)) {
      const was = before.get(file.id)
      if (!was || was.text === file.text || listed.has(file.source) || faultsIn(file) <= faultsIn(was)) continue
      listed.add(file.source)
      const message = `After the changes, ${file.path} does not parse for the answers ${JSON.stringify(settings.data.general ?? {})}.`
      list(
        run,
        {source: sourceInCopy(next.template, file.source), remedy: 'Fix the source before you release it.'},
        message,
      )
    }
  }
}
