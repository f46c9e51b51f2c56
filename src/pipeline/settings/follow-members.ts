import {isDeepStrictEqual} from 'node:util'
import type {SettingsFile} from '../../codebase/load-code-base'
import {SETTINGS_FIELDS} from '../../codebase/settings-schema'
import {type Data, type DataPath, entriesOf, isData, own, valueAt} from '../../common/data'
import type {Template} from '../../template/template'
import type {ChosenTemplate} from '../choose-template'
import {type OpenCodeBase, readableTemplateOf} from '../open/open-code-base'
import {editSettings, startingSettings} from './complete-settings'

/** The other keys that ns knows say how strict the project is and how it is laid out, which is the project's choice. */
const CONTENTS = ['general', 'static', 'units', 'joins']

/**
 * An added template brings what its sample settings have and ns.yml lacks. A removed one takes the instances of its
 * static types along, if they are still the sample's. `answered` are the questions that `--set` answers.
 */
export function followMembers(
  settings: SettingsFile,
  {template, members}: ChosenTemplate,
  codeBase: OpenCodeBase,
  answered: Data,
): Promise<SettingsFile> {
  const added = members.filter(({folder}) => !codeBase.members.has(folder))
  const removed = [...codeBase.members.keys()]
    .filter((folder) => !members.some((member) => member.folder === folder))
    .flatMap((folder) => readableTemplateOf(codeBase, folder) ?? [])
  const brought = added
    .flatMap((member) => contentsOfSample(member.template, codeBase.dir))
    .filter(({path}) => valueAt(settings.data, path) === undefined && valueAt({general: answered}, path) === undefined)
  const taken = removed
    .flatMap((one) => contentsOfSample(one, codeBase.dir))
    .filter(({path: [key, type]}) => key === 'static' && own(template.config.data.static, String(type)) === undefined)
    .filter(({path, value}) => isDeepStrictEqual(valueAt(settings.data, path), value))
  return editSettings(settings, [...brought, ...taken.map(({path}) => ({path, value: undefined}))])
}

function contentsOfSample(template: Template, codeDir: string): {path: DataPath; value: unknown}[] {
  return entriesOf<unknown>(startingSettings(template, codeDir).data).flatMap(([key, value]) => {
    if (!CONTENTS.includes(key)) return Object.hasOwn(SETTINGS_FIELDS, key) ? [] : [{path: [key], value}]
    return entriesOf(isData(value) ? value : {}).map(([name, inner]) => ({path: [key, name], value: inner}))
  })
}
