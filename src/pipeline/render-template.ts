import {isDeepStrictEqual} from 'node:util'
import {entryOf} from '../codebase/disk-view'
import {viewDisk} from '../codebase/view-disk'
import type {Tree} from '../common/entry'
import {describePlace} from '../common/errors'
import {PACKAGE_FILE} from '../common/paths'
import type {Notice} from '../common/report'
import {peekJsonObject} from '../merge/data/json-text'
import {type PackageOutcome, resolvePackage} from '../plan/plan-package'
import {type Overrides, rulesOf} from '../plan/rules'
import type {GeneratedFile} from '../render/generated-file'
import {createRenderer} from '../render/handlebars/create-renderer'
import {prepareRender, type Rendering} from '../render/prepare-render'
import {renderOutput} from '../render/render-output'
import {plainPackageOf, renderPackage} from '../render/render-package'
import {loadHelpers} from '../template/load-helpers'
import {lineFinder} from '../yaml/line-of-path'
import {newLayersOf} from './choose-template'
import type {Inputs} from './inputs'
import {isBeingMade} from './open/baseline'
import {withoutEarlierKeys} from './planning/keep-earlier'
import {keepForms} from './planning/keep-forms'
import {keepMarkers} from './planning/keep-markers'
import {keepModes} from './planning/keep-modes'

/** What the template gives for a run's inputs. */
export interface Rendered {
  inputs: Inputs
  rendering: Rendering
  files: GeneratedFile[]
  packageJson: PackageOutcome
  /** A plain starter's generated files, which only a new code base gets. */
  firstFiles: Tree
  /** Of the answers and the rendering. */
  notices: Notice[]
}

const MOST_ROUNDS = 4

export async function renderTemplate(inputs: Inputs, overrides?: Overrides): Promise<Rendered> {
  const {rendering: bound, packageJson} = await bindTemplate(inputs, overrides)
  const output = renderOutput(bound, inputs.codeBase.output)
  const [{rendering}, files] = [output, keepMarkers(output, inputs.codeBase.lock)]
  return {
    inputs,
    rendering,
    files: keepForms(await keepModes(files, inputs.codeBase), inputs),
    packageJson,
    firstFiles: firstFilesOf(inputs, rendering),
    notices: noticesOf(rendering, inputs),
  }
}

/** Binds a template to a code base. package.json is settled first, since every file may read it as `general.json`. */
export async function bindTemplate(
  inputs: Inputs,
  overrides?: Overrides,
): Promise<{rendering: Rendering; packageJson: PackageOutcome}> {
  const {template, settings, setup, lists} = inputs
  const [codeDir, lock] = [inputs.codeBase.dir, withoutEarlierKeys(inputs)]
  const withPackage = prepareRender(await createRenderer(template, loadHelpers), settings, codeDir)
  const context = {disk: viewDisk(codeDir), lock, rules: rulesOf(template.config.data, settings.data, overrides)}
  let data = peekJsonObject((entryOf(context.disk(PACKAGE_FILE)) ?? setup?.packageJson)?.bytes)
  // The template's own keys may read `general.json` too, and a second run must find nothing left to change.
  for (let round = 1; ; round++) {
    const rendering = withPackage(data)
    const [templateKeys, given] = [renderPackage(rendering), plainPackageOf(rendering)]
    const packageJson = resolvePackage({templateKeys, given, setup, lists, codeDir}, context)
    if (isDeepStrictEqual(packageJson.data, data) || round === MOST_ROUNDS) return {rendering, packageJson}
    data = packageJson.data
  }
}

function firstFilesOf({codeBase, newCopy}: Inputs, {replacer}: Rendering): Tree {
  const layers = isBeingMade(codeBase) ? newLayersOf(newCopy) : []
  const files = layers.flatMap(({starter}) => [...(starter?.generated ?? [])])
  return new Map(files.map(([file, entry]) => [replacer.inPath(file), replacer.inFile(file, entry)]))
}

function noticesOf({misfits, notices, renderer}: Rendering, {settings, codeBase}: Inputs): Notice[] {
  const [path, lineOf] = [codeBase.settingsPath, lineFinder(settings.text)]
  return [
    ...notices().map(({message, path: key}) => (key.length > 0 ? {path, line: lineOf(key), message} : {message})),
    ...misfits().map((misfit) => ({path, ...misfit})),
    ...renderer.warnings().map((warning) => ({message: `${describePlace(warning)}: ${warning.message}`})),
  ]
}
