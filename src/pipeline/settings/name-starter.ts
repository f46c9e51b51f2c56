import path from 'node:path'
import {laterSetting} from '../../codebase/later-settings'
import type {CodeBase, SettingsFile} from '../../codebase/load-code-base'
import {own} from '../../common/data'
import type {Notice} from '../../common/report'
import {isPlain, packageNameOf} from '../../template/plain-starter'
import {layersOf, type Template} from '../../template/template'
import {packageNameFor} from '../open/project-name'
import {editSettings} from './complete-settings'

/**
 * Adds a plain starter's package name to `replace` when the code base first meets it: at its start, and when the
 * starter is renamed. Otherwise package.json would take the starter's name.
 */
export async function withStarterNames(
  settings: SettingsFile,
  {template, old}: {template: Template; old?: Template},
  {dir, settingsPath, settings: existing}: CodeBase,
): Promise<{settings: SettingsFile; notices: Notice[]}> {
  if (!isPlain(template)) return {settings, notices: []}
  const namesIn = (whole?: Template): string[] =>
    (whole ? layersOf(whole) : []).flatMap((layer) => packageNameOf(layer) ?? [])
  const given = laterSetting(settings.data, 'replace')
  const isSomebodys = given === undefined && (settings.data.replace ?? undefined) !== undefined
  const to = packageNameFor(dir)
  const names = namesIn(template).filter(
    (name) => !isSomebodys && name !== to && own(given, name) === undefined && !namesIn(old).includes(name),
  )
  const isUnnamed = !existing && settings.data.codeName === undefined
  return {
    settings: await editSettings(settings, [
      ...(isUnnamed ? [{path: ['codeName'], value: path.basename(dir)}] : []),
      ...names.map((name) => ({path: ['replace', name], value: to})),
    ]),
    notices: names.map((name) => ({
      path: settingsPath,
      message: `In the starter's text and paths, "${name}" becomes "${to}". To change that, edit the key "replace" in this file.`,
    })),
  }
}
