import {parseSettings, type SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, mapValues, own} from '../../common/data'
import {packageOfKeys} from '../../merge/package/package-keys'
import type {Renderer} from '../../render/handlebars/create-renderer'
import {prepareRender, type Rendering} from '../../render/prepare-render'
import {renderPackage} from '../../render/render-package'
import type {Spec} from '../../template/config-schema'
import {exampleOf} from '../../template/specs/specs'
import {findFile, labelOf, type Template} from '../../template/template'

/** Settings that a template is tried with. */
export interface Scenario {
  /** Its file in the template. */
  name: string
  settings: SettingsFile
}

export function readScenarios(template: Template): Scenario[] {
  return [...template.files.keys()]
    .filter((file) => /^scenarios\/[^/]+\.ya?ml$/.test(file))
    .map((name) => ({
      name,
      settings: parseSettings(findFile(template, name)?.bytes ?? Buffer.alloc(0), labelOf(template, name)),
    }))
}

/** The settings with a made-up instance of each static type that they have none of; or of each, all its options on. */
export function withEveryKind({config}: Template, settings: SettingsFile, {allOn = false} = {}): SettingsFile {
  const specOf = (spec: Spec | null): Spec | null =>
    allOn && spec?.type === 'boolean' ? {...spec, default: true} : spec
  const madeUp = entriesOf(config.data.static).flatMap(([type, definition]) => {
    const instances = own(settings.data.static, type)
    if (!definition?.files || (entriesOf(instances).length > 0 && !allOn)) return []
    const specs = exampleOf(type, {type: 'set', contents: mapValues(definition.specs, specOf)})
    return [[type, {...instances, [`sample-${type}`]: {specs}}]]
  })
  return {
    ...settings,
    data: {...settings.data, static: {...settings.data.static, ...(Object.fromEntries(madeUp) as object)}},
  }
}

/** As for a new code base with no setup. */
export function renderingOf(renderer: Renderer, settings: SettingsFile, codeDir: string): Rendering {
  const withPackage = prepareRender(renderer, settings, codeDir)
  return withPackage(packageOfKeys(renderPackage(withPackage({})) ?? new Map(), codeDir))
}
