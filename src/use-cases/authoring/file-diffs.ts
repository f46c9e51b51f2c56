import {compareToModel} from '../../authoring/compare-to-model'
import type {Placement} from '../../authoring/place-model-file'
import {readModel} from '../../authoring/read-model'
import {readGitIgnore} from '../../codebase/git-ignore'
import {isEditorFile, isToolFile} from '../../codebase/list-project-files'
import {loadCodeBase, notACodeBase, type SettingsFile} from '../../codebase/load-code-base'
import {once} from '../../common/data'
import {isExecutable, type Entry} from '../../common/entry'
import {isWithin} from '../../common/paths'
import {relativeWithin, shownPath} from '../../disk/native-paths'
import {formatFiles} from '../../format/format-files'
import {findFormatters} from '../../format/tools/find-formatters'
import {packageOfKeys} from '../../merge/package/package-keys'
import {packageJsonOf} from '../../pipeline/open/baseline'
import {startingSettings} from '../../pipeline/settings/complete-settings'
import {sampleSettings} from '../../pipeline/settings/implied-settings'
import {nameAnswerOf} from '../../pipeline/settings/name-answer'
import {withGeneral} from '../../pipeline/settings/questions'
import {unifiedDiff} from '../../plan/add-diffs'
import {rulesOf} from '../../plan/rules'
import {createRenderer} from '../../render/handlebars/create-renderer'
import {prepareRender} from '../../render/prepare-render'
import {renderFiles} from '../../render/render-files'
import {renderPackage} from '../../render/render-package'
import {noConfigError, templateRootOf} from '../../sources/find-template'
import {loadHelpers} from '../../template/load-helpers'
import type {Template} from '../../template/template'
import {type Opening, openTemplate} from './open-template'

export interface FileDiffs {
  onlyInModel: string[]
  onlyInOutput: string[]
  differing: {path: string; diff: string}[]
}

export interface DiffsInput {
  templateDir: string
  modelDir: string
  codeDir?: string
}

/** Renders in memory and compares with the model. `place` settles one of the files that only the model has. */
export async function fileDiffs(
  {templateDir, modelDir, codeDir}: DiffsInput,
  opening: Opening,
): Promise<{diffs: FileDiffs; place: (file: string, placement: Placement) => Promise<void>}> {
  const root = templateRootOf(templateDir)
  if (!root) throw noConfigError(shownPath(templateDir))
  const open = (given: Opening): Promise<Template> =>
    openTemplate({kind: 'directory', dir: root}, {...given, leaveOut: modelDir})
  const template = await open(opening)
  const codeBase = codeDir === undefined ? undefined : loadCodeBase(codeDir)
  if (codeBase && !codeBase.settings) throw notACodeBase(codeBase.dir)
  const named = (): SettingsFile =>
    withGeneral(startingSettings(template, modelDir), nameAnswerOf(template, packageJsonOf(modelDir)))
  const settings = codeBase?.settings ?? (await sampleSettings(template, modelDir, named()))

  const renderer = await createRenderer(template, loadHelpers)
  const withPackage = prepareRender(renderer, settings, modelDir)
  const keys = renderPackage(withPackage({}))
  const [lock] = codeBase?.locks ?? []
  const packageJson = keys && packageOfKeys(new Map([...(lock?.packageKeys.setup ?? []), ...keys]), modelDir)
  const rendering = withPackage(packageJson ?? {})
  const files = renderFiles(rendering, rendering.listJobs())

  const rules = rulesOf(template.config.data, settings.data)
  const nested = relativeWithin(modelDir, root)
  const isListed = (path: string): boolean =>
    isEditorFile(path) ||
    rules.isIgnored(path) ||
    rules.isWriteOnce(path) ||
    (lock?.setupFiles.has(path) ?? false) ||
    (nested !== undefined && isWithin(path, nested))
  const isGitIgnored = readGitIgnore(modelDir)
  const model = readModel(modelDir, isListed)
  const formatters = once(() => findFormatters(modelDir, settings.data))
  const format = async (path: string, entry: Entry): Promise<Entry | undefined> =>
    (await formatFiles([{path, before: entry}], formatters())).writes[0]?.after
  const differences = await compareToModel(
    {files, packageJson, format},
    model,
    (path) => isListed(path) || isToolFile(path) || isGitIgnored(path),
  )
  const differing = differences.differing.map(({path, output, model: entry}) => {
    const mode =
      isExecutable(output) === isExecutable(entry)
        ? ''
        : `Only ${isExecutable(entry) ? "the model's" : 'the generated'} file is executable\n`
    return {path, diff: mode + unifiedDiff([`output/${path}`, output], [`model/${path}`, entry])}
  })
  return {
    diffs: {...differences, differing},
    async place(file, placement) {
      const {placeModelFile} = await import('../../authoring/place-model-file')
      const entry = model.get(file)
      // Earlier choices may have changed the config.
      const current = {...renderer, template: await open({...opening, trust: true})}
      if (entry) {
        placeModelFile(file, entry, placement, {renderer: current, modelDir, model, name: settings.data.general?.name})
      }
    },
  }
}
