import {dump} from 'js-yaml'
import {type Data, entriesOf, groupBy, isData} from '../common/data'
import {decode, isBinary} from '../common/encoding'
import {type Entry, fileEntry, type Tree} from '../common/entry'
import {PACKAGE_FILE} from '../common/paths'
import {type Delimiters, scanMarkers} from '../markers/scan-markers'
import {readJsonObject} from '../merge/data/json-text'
import {delimitersOf, languageKeysOf} from '../render/delimiters'
import {createRenderer} from '../render/handlebars/create-renderer'
import type {Config} from '../template/config-schema'
import {loadHelpers} from '../template/load-helpers'
import {loadTemplate} from '../template/load-template'
import {CONFIG_FILE, SAMPLE_FILE} from '../template/template'
import {templateReadme} from './template-readme'
import {toHandlebars} from './to-handlebars'
import {toStandardFile} from './to-template-file'

export interface Model {
  files: Tree
  dirName: string
  customDir: string
}

const YAML_STYLE = {lineWidth: -1}
const LENIENT_SETTINGS = `# The project may add, edit and delete files freely; ns test asks only whether it is up to date.
allow: [extra, edited, missing]
# The copy of the template is one file, which formatters, compilers and test runners pass by.
packTemplate: true
`

/** The files of a template that reproduces the model. */
export async function modelToTemplate(
  {files, dirName, customDir}: Model,
  templateName: string,
): Promise<Map<string, Entry>> {
  const packageEntry = files.get(PACKAGE_FILE)
  const packageJson = packageEntry && readJsonObject(packageEntry.bytes, PACKAGE_FILE)
  const name = typeof packageJson?.name === 'string' && packageJson.name !== '' ? packageJson.name : dirName
  const format = formatOf(files)
  const config: Config = {
    name: templateName,
    version: 1,
    category: templateName,
    dirs: {custom: customDir},
    ...(format && {format}),
    general: {name: {type: 'string', required: true, description: 'the name of the project', default: name}},
    setupSequence: {
      preCommands: [{title: 'start git', file: 'git', arguments: ['init', '$codeDir']}],
      ...installsOf(packageJson),
    },
  }
  const text = (content: string): Entry => fileEntry(Buffer.from(content))
  const template = new Map([
    [CONFIG_FILE, text(dump(config, YAML_STYLE))],
    [
      SAMPLE_FILE,
      text(`# The first meta/ns.yml of each new code base.\n${dump({codeName: name}, YAML_STYLE)}${LENIENT_SETTINGS}`),
    ],
    ['README.md', text(templateReadme(templateName, name))],
  ])

  const renderer = await createRenderer(loadTemplate(templateName, new Map(template)), loadHelpers)
  const modelling = {renderer, values: new Map([[name, '{{safe general.name}}']]), context: {general: {name}}}
  for (const [path, entry] of files) if (path !== PACKAGE_FILE) template.set(...toStandardFile(path, entry, modelling))
  if (packageJson) template.set('general/packageInfo.json.hbs', text(packageInfoOf(packageJson, name)))
  return template
}

/** A dependency that happens to hold the project's name is not renamed with it. */
function packageInfoOf(packageJson: Data, name: string): string {
  const values = new Map([[JSON.stringify(name).slice(1, -1), '{{general.name}}']])
  const keys = entriesOf(packageJson).map(([key, value]) => {
    const spelt = JSON.stringify(value, undefined, 2).replaceAll('\n', '\n  ')
    const source = toHandlebars(spelt, {values: /dependencies$/i.test(key) ? new Map() : values})
    return `  ${toHandlebars(JSON.stringify(key), {values: new Map()})}: ${source}`
  })
  return `{\n${keys.join(',\n')}\n}\n`
}

/** Only what npm can install in an empty directory: `workspace:` and `file:` ranges stay in packageInfo alone. */
function installsOf(packageJson: Data | undefined): Data {
  const specs = (group: unknown): string[] =>
    entriesOf(isData(group) ? group : {})
      .filter(
        ([, range]) => typeof range === 'string' && !/^(?:workspace|file|link|portal|catalog):|^\.{0,2}\//.test(range),
      )
      .map(([name, range]) => `${name}@${String(range)}`)
  const installs = {
    mainInstallation: specs(packageJson?.dependencies),
    devInstallation: specs(packageJson?.devDependencies),
  }
  return Object.fromEntries(entriesOf(installs).filter(([, packages]) => packages.length > 0))
}

/** For each kind of file, the model's commonest way to write a marker, where that is not the built-in one. */
function formatOf(files: Tree): Config['format'] {
  const spellings = [...files].flatMap(([path, {bytes, link}]) => {
    const text = link || isBinary(bytes) ? '' : decode(bytes).text
    return scanMarkers(text).flatMap(({tag, name, start, end}) => {
      const [open = '', close] = text.slice(start, end).split(` ns__${tag} ${name}`)
      const isAlone = /(?:^|\n)[ \t]*$/.test(text.slice(Math.max(0, start - 80), start))
      return close === undefined || !isAlone || open.startsWith('[//]') ? [] : [{path, open, close: close.trim()}]
    })
  })
  const chosen = [...groupBy(spellings, ({path}) => languageKeysOf(path).at(-1) ?? path)].flatMap(
    ([key, group]): [string, Delimiters][] => {
      const [commonest] = [...groupBy(group, ({open, close}) => `${open} ${close}`).values()].sort(
        (a, b) => b.length - a.length,
      )
      const [spelling] = commonest ?? []
      return spelling && spelling.open !== delimitersOf(spelling.path, undefined).open ? [[key, spelling]] : []
    },
  )
  if (chosen.length === 0) return undefined
  const table = (side: keyof Delimiters): Record<string, string> =>
    Object.fromEntries(chosen.map(([key, delimiters]) => [key, delimiters[side]]))
  return {openComment: table('open'), closeComment: table('close')}
}
