import {isDeepStrictEqual} from 'node:util'
import {entryOf} from '../codebase/disk-view'
import type {SettingsFile} from '../codebase/load-code-base'
import {PACKAGE_FILE} from '../common/paths'
import {peekJsonObject} from '../merge/data/json-text'
import type {PlanContext} from '../plan/plan-context'
import {type PackageInput, type PackageOutcome, resolvePackage} from '../plan/plan-package'
import {createRenderer} from '../render/handlebars/create-renderer'
import {prepareRender, type Rendering} from '../render/prepare-render'
import {renderPackage} from '../render/render-package'
import {loadHelpers} from '../template/load-helpers'
import type {Template} from '../template/template'

export interface RenderInput {
  template: Template
  settings: SettingsFile
  codeDir: string
  setup?: PackageInput['setup']
}

const MOST_ROUNDS = 4

/** Binds a template to a code base. package.json is settled first, since every file may read it as `general.json`. */
export async function bindTemplate(
  {template, settings, codeDir, setup}: RenderInput,
  context: Omit<PlanContext, 'plan'>,
): Promise<{rendering: Rendering; packageOutcome: PackageOutcome}> {
  const withPackage = prepareRender(await createRenderer(template, loadHelpers), settings, codeDir)
  let data = peekJsonObject((entryOf(context.disk(PACKAGE_FILE)) ?? setup?.entry)?.bytes)
  // The template's own keys may read `general.json` too, and a second run must find nothing left to change.
  for (let round = 1; ; round++) {
    const rendering = withPackage(data)
    const packageOutcome = resolvePackage({templateKeys: renderPackage(rendering), setup, codeDir}, context)
    if (isDeepStrictEqual(packageOutcome.data, data) || round === MOST_ROUNDS) return {rendering, packageOutcome}
    data = packageOutcome.data
  }
}
