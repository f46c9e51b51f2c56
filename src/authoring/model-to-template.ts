import {dump} from 'js-yaml'
import {groupBy} from '../common/data'
import {decode, isBinary, toLf} from '../common/encoding'
import {type Entry, fileEntry, type Tree} from '../common/entry'
import {PACKAGE_FILE} from '../common/paths'
import type {Notice} from '../common/report'
import {type Delimiters, scanMarkers} from '../markers/scan-markers'
import {delimitersOf, languageKeysOf} from '../render/delimiters'
import {createRenderer} from '../render/handlebars/create-renderer'
import {type Project} from '../render/name/find-name'
import type {Config} from '../template/config-schema'
import {loadHelpers} from '../template/load-helpers'
import {loadTemplate} from '../template/load-template'
import {CONFIG_FILE, SAMPLE_FILE} from '../template/template'
import {nameExpressionsIn} from './name-expressions'
import {projectOfModel} from './read-model'
import {templateReadme} from './template-readme'
import {type Replacement, toHandlebars} from './to-handlebars'
import {linesOf, type TemplateFile, toStandardFile} from './to-template-file'

export interface Model {
  files: Tree
  dirName: string
  customDir: string
}

const YAML_STYLE = {lineWidth: -1}
const SAMPLE = `# The first meta/ns.yml of each new code base.
# The project may add, edit and delete files freely; ns test asks only whether it is up to date.
allow: [extra, edited, missing]
# The copy of the template is one file, so that formatters, compilers and test runners skip it.
packTemplate: true
`

/** The files of a template that reproduces the model, and each place where its name became an answer. */
export async function modelToTemplate(
  {files, dirName, customDir}: Model,
  templateName: string,
): Promise<{files: Map<string, Entry>; notices: Notice[]}> {
  const project = projectOfModel(files, dirName)
  const {name} = project
  const format = formatOf(files)
  const config: Config = {
    name: templateName,
    version: 1,
    category: templateName,
    dirs: {custom: customDir},
    ...(format && {format}),
    general: {
      name: {type: 'string', required: true, description: 'the name of the project', default: '__session.dirName__'},
    },
    setupSequence: {
      preCommands: [{title: 'start git', file: 'git', arguments: ['init', '$codeDir']}],
      ...(files.has(PACKAGE_FILE) && {install: true}),
    },
  }
  const text = (content: string): Entry => fileEntry(Buffer.from(content))
  const template = new Map([
    [CONFIG_FILE, text(dump(config, YAML_STYLE))],
    [SAMPLE_FILE, text(SAMPLE)],
    ['README.md', text(templateReadme(templateName, name))],
  ])

  const renderer = await createRenderer(loadTemplate(templateName, new Map(template)), loadHelpers)
  const findValues = (content: string, path: string): Replacement[] => nameExpressionsIn(content, path, project)
  const notices: Notice[] = []
  for (const [path, entry] of files) {
    const made =
      path === PACKAGE_FILE
        ? packageInfoOf(entry, project)
        : toStandardFile(path, entry, {renderer, findValues, context: {general: {name}}})
    template.set(made.file, made.entry)
    for (const {line, text: content} of made.replaced) {
      notices.push({path, line, message: `The name is replaced in: ${excerptOf(content, name)}`})
    }
  }
  return {files: template, notices}
}

function excerptOf(line: string, name: string): string {
  const start = Math.max(0, line.indexOf(name) - 50)
  return line
    .slice(start, start + 120)
    .replace(/\p{Cc}/gu, ' ')
    .trim()
}

function packageInfoOf({bytes}: Entry, project: Project): TemplateFile & {file: string} {
  const text = toLf(decode(bytes).text)
  const values = nameExpressionsIn(text, PACKAGE_FILE, project)
  const entry = fileEntry(Buffer.from(toHandlebars(text, values)))
  return {file: 'general/packageInfo.json.hbs', entry, replaced: linesOf(text, values)}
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
