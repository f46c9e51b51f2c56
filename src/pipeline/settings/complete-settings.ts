import fs from 'node:fs'
import path from 'node:path'
import {isDeepStrictEqual} from 'node:util'
import {parseSettings, type SettingsFile} from '../../codebase/load-code-base'
import {settingsSchema} from '../../codebase/settings-schema'
import {type Data, entriesOf, own} from '../../common/data'
import {toLf} from '../../common/encoding'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import {unknownName} from '../../common/suggest'
import {resolvePath, shownPath} from '../../disk/native-paths'
import {isFolder} from '../../disk/read-disk'
import {combineData} from '../../merge/data/combine-data'
import {readGeneralAnswers} from '../../template/specs/read-by-spec'
import {isSecret} from '../../template/specs/secrets'
import {checkValue} from '../../template/specs/specs'
import {findFile, labelOf, type Layer, layersOf, SAMPLE_FILE, type Template} from '../../template/template'
import type {YamlEdit} from '../../yaml/edit-yaml'
import {checkShape} from '../../yaml/shapes'

export function readGivenFile(given: string): {bytes: Buffer; file: string} {
  const file = resolvePath(given)
  if (!fs.existsSync(file) || isFolder(file)) {
    throw new InputError('There is no such file. Check the path.', {file: shownPath(file)})
  }
  return {bytes: fs.readFileSync(file), file: shownPath(file)}
}

/** The first settings of a new code base. */
export function startingSettings(template: Template, codeDir: string, given?: string): SettingsFile {
  if (given) {
    const {bytes, file} = readGivenFile(given)
    return parseSettings(bytes, file)
  }
  const samples = layersOf(template).flatMap((layer) => sampleOf(layer) ?? [])
  const fallback = Buffer.from(`codeName: ${JSON.stringify(path.basename(codeDir))}\n`)
  return samples.length > 0 ? samples.reduce(combineSamples) : parseSettings(fallback, labelOf(template, SAMPLE_FILE))
}

export function sampleOf(layer: Layer): SettingsFile | undefined {
  const entry = findFile(layer, SAMPLE_FILE)
  return entry && parseSettings(entry.bytes, labelOf(layer, SAMPLE_FILE))
}

function combineSamples(earlier: SettingsFile, later: SettingsFile): SettingsFile {
  const text = combineData(toLf(earlier.text), toLf(later.text), 'yaml')
  if (text !== undefined) return parseSettings(Buffer.from(text), later.file)
  const message = `This cannot be combined by key with ${earlier.file}. Replace its YAML aliases with their values.`
  throw new InputError(message, {file: later.file})
}

export async function editSettings(settings: SettingsFile, edits: readonly YamlEdit[]): Promise<SettingsFile> {
  if (edits.length === 0) return settings
  const {editYaml} = await import('../../yaml/edit-yaml')
  return checkShape(editYaml(settings, edits), settingsSchema)
}

/** Types the `--set` answers. In an existing code base they only fill in what is missing. */
export function readGivenAnswers(
  set: Data | undefined,
  {template, settings, isNew}: {template: Template; settings: SettingsFile; isNew: boolean},
): {answers: Data; secrets: Data; notices: Notice[]} {
  const specs = template.config.data.general
  const general = readGeneralAnswers(settings, template.config.data)
  const notices: Notice[] = []
  const answers = entriesOf(set).flatMap(([givenName, given]): [string, unknown][] => {
    const name = own(specs, givenName) === undefined ? givenName.replace(/^general\./, '') : givenName
    const [spec, present] = [own(specs, name), own(general, name)]
    if (spec === undefined && present === undefined) {
      throw new InputError(`--set: ${unknownName('question', name, Object.keys({...specs, ...general}))}`)
    }
    const {value, problem} = checkValue(given, spec ?? {type: typeof present === 'string' ? 'string' : 'any'})
    if (problem !== undefined) throw new InputError(`--set ${name}: ${problem}.`)
    if (isNew || present === undefined || present === null) return [[name, value]]
    if (!isDeepStrictEqual(present, value)) {
      notices.push({
        message: `--set ${name} was not used: ns.yml has an answer. Change it with: ns settings --set general.${name}=VALUE`,
      })
    }
    return []
  })
  const pick = (secret: boolean): Data =>
    Object.fromEntries(answers.filter(([name]) => isSecret(own(specs, name)) === secret))
  return {answers: pick(false), secrets: pick(true), notices}
}

export function withAnswers(settings: SettingsFile, answers: Data): Promise<SettingsFile> {
  return editSettings(
    settings,
    entriesOf(answers).map(([name, value]) => ({path: ['general', name], value})),
  )
}
