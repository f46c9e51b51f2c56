import fs from 'node:fs'
import path from 'node:path'
import {type DataPath, own} from '../common/data'
import {encode} from '../common/encoding'
import type {Entry, Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {pascal} from '../common/names'
import {baseName, parentOf} from '../common/paths'
import {statOf} from '../disk/read-disk'
import type {Renderer} from '../render/handlebars/create-renderer'
import {staticSourceOf} from '../render/jobs/static-jobs'
import {occurrencesOf} from '../render/name/find-name'
import {CONFIG_FILE, layersOf, SAMPLE_FILE} from '../template/template'
import {editYaml} from '../yaml/edit-yaml'
import {readYaml} from '../yaml/read-yaml'
import {nameExpressionsIn} from './name-expressions'
import {projectOfModel} from './read-model'
import type {Replacement} from './to-handlebars'
import {toRenderedFile, toStandardFile} from './to-template-file'
import {replaceFile, writeNewFiles} from './write-files'

/** What to do with a file that only the model has. */
export type Placement = {as: 'custom'} | {as: 'ignored'} | {as: 'standard'} | {as: 'static'; type: string}

export interface Placing {
  renderer: Renderer
  modelDir: string
  model: Tree
  /** The answer that stands for the project's name, if the template has that question. */
  name: unknown
}

export function placeModelFile(file: string, entry: Entry, placement: Placement, placing: Placing): void {
  const {renderer, modelDir, model, name} = placing
  const {template} = renderer
  const [configFile, sampleFile] = [path.join(template.dir, CONFIG_FILE), path.join(template.dir, SAMPLE_FILE)]
  const project = typeof name === 'string' && name !== '' && {...projectOfModel(model, name), name}
  const findProject = (text: string): Replacement[] => (project ? nameExpressionsIn(text, file, project) : [])
  if (placement.as === 'standard') {
    const made = toStandardFile(file, entry, {renderer, findValues: findProject, context: {general: {name}}})
    writeNewFiles(template.dir, [[made.file, made.entry]])
  } else if (placement.as === 'ignored') {
    replaceFile(
      configFile,
      edited(configFile, ['ignore'], [...(layersOf(template).at(-1)?.config.data.ignore ?? []), file]),
    )
  } else if (placement.as === 'custom') {
    moveToCustom(file, modelDir, template.config.data.dirs?.custom)
  } else {
    const {type} = placement
    const [, slug = '', suffix = ''] = /^(\.?[^.]*)(.*)$/.exec(baseName(file)) ?? []
    const source = staticSourceOf(type + suffix)
    if (own(template.config.data.static, type) !== undefined || template.files.has(source)) {
      throw new InputError(`The template has a static type "${type}" already. Choose another name.`)
    }
    const findValues = (text: string): Replacement[] => {
      const words = new Map([
        [slug, '{{safe slug}}'],
        [pascal(slug), '{{safe names.singular}}'],
      ])
      const ofInstance = [...words].flatMap(([word, expression]) =>
        occurrencesOf(word, text).map(({start, end}) => ({start, end, expression})),
      )
      const isFree = ({start, end}: Replacement): boolean =>
        !ofInstance.some((taken) => taken.start < end && start < taken.end)
      return [...ofInstance, ...findProject(text).filter(isFree)]
    }
    const context = {general: {name}, slug, names: {singular: pascal(slug)}}
    const rendered = toRenderedFile(file, entry, `unit: static-${type}, comp: ${baseName(file)}`, {
      renderer,
      findValues,
      context,
    })
    if (!rendered) throw new InputError('Only text with balanced markers can be a static type.', {file})
    const config = edited(configFile, ['static', type], {
      files: {[type + suffix]: {name: '__slug__', suffix, directory: parentOf(file) || '.'}},
    })
    const sample = edited(sampleFile, ['static', type, slug], {slug})
    writeNewFiles(template.dir, [[source, rendered.entry]])
    replaceFile(configFile, config)
    replaceFile(sampleFile, sample)
  }
}

function edited(file: string, at: DataPath, value: unknown): Buffer {
  const yaml = readYaml(statOf(file) ? fs.readFileSync(file) : Buffer.alloc(0), file)
  return encode(editYaml(yaml, [{path: at, value}]).text, yaml.encoding)
}

function moveToCustom(file: string, modelDir: string, customDir: string | null | undefined): void {
  if (!customDir) throw new InputError('The template has no custom directory. Set dirs.custom in its config.')
  const sharesParent = parentOf(customDir) !== '' && file.startsWith(`${parentOf(customDir)}/`)
  const target = path.join(modelDir, customDir, sharesParent ? file.slice(parentOf(customDir).length) : file)
  if (statOf(target)) throw new InputError('A file is there already, so nothing was moved.', {file: target})
  fs.mkdirSync(path.dirname(target), {recursive: true})
  fs.renameSync(path.join(modelDir, file), target)
}
