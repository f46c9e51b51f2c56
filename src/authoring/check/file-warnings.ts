import fs from 'node:fs'
import path from 'node:path'
import {decode, isBinary} from '../../common/encoding'
import {isInToolFolder, PACKAGE_FILE} from '../../common/paths'
import type {Notice} from '../../common/report'
import {relativeWithin} from '../../disk/native-paths'
import {listFiles, readEntry} from '../../disk/read-disk'
import {peekJsonObject} from '../../merge/data/json-text'
import {STANDARD, standardJobs} from '../../render/jobs/standard-jobs'
import {neededSourcesOf} from '../../render/list-sources'
import {placeholdersIn} from '../../template/substitute'
import {CONFIG_FILE, layersOf, outerFolderOf, SAMPLE_FILE, type Template} from '../../template/template'

const OWN_EXPRESSION = /(?<!\\)\{\{[#{]?\s*(?:\w+\s+)?(?:(?:general|nsInfo)\.\w|custom(?:Start)?\s|nsFile\b)/
const USED = /^(?:standard|fileTemplates|static|general|partials|helpers)\//

/** Files and folders that will not reach a code base as their author meant. */
export async function fileWarningsOf(template: Template): Promise<Notice[]> {
  const needed = new Set(neededSourcesOf(template))
  const unused = [...template.files.keys()].filter((file) => /^static\/.*\.hbs$/.test(file) && !needed.has(file))
  return [
    ...standardJobs(template)
      .filter(({isPlain}) => !isPlain)
      .flatMap(({source, isCopied}) => {
        const message = nameProblemOf(source) ?? (isCopied ? copyProblemOf(template, source) : undefined)
        return message ? {path: source, message} : []
      }),
    ...unused.map((file) => ({path: file, message: 'No static type lists this file, so it is never rendered.'})),
    ...emptyFoldersOf(template).map((folder) => ({
      path: folder,
      message: 'An empty folder is not generated, and git cannot commit it. Put a file in it, such as .gitkeep.',
    })),
    ...(await droppedByNpm(layersOf(template).at(-1) ?? template)),
  ]
}

function nameProblemOf(file: string): string | undefined {
  if (file.includes('{{')) {
    return 'Handlebars is not read in a file name. Write __answers.key__, or give it a "to" in config.yml.'
  }
  const isOther = placeholdersIn(file).some(({source}) => source === 'session') || file.includes('__slug__')
  return isOther ? 'In a file name under standard/, only __answers.key__ is replaced.' : undefined
}

function copyProblemOf({files}: Template, file: string): string | undefined {
  const entry = files.get(file)
  const isMeantToRender = entry && !isBinary(entry.bytes) && OWN_EXPRESSION.test(decode(entry.bytes).text)
  return isMeantToRender
    ? 'This file is copied, with its {{ }} as they are. To render it, add .hbs to its name.'
    : undefined
}

function emptyFoldersOf({dir}: Template): string[] {
  const empty: string[] = []
  listFiles(dir, (file, isFolder) => {
    if (isFolder && STANDARD.test(file) && fs.readdirSync(path.join(dir, file)).length === 0) empty.push(file)
    return !STANDARD.test(`${file}/`) || isInToolFolder(file)
  })
  return empty
}

/** The package that would hold the template: at its own root, or with it in `template/` or `src/template/`. */
function packageRootOf(dir: string): string {
  const outer = outerFolderOf(dir)
  return [outer, path.dirname(dir)].find((root) => outer !== dir && fs.existsSync(path.join(root, PACKAGE_FILE))) ?? dir
}

async function droppedByNpm({dir, files}: Template): Promise<Notice[]> {
  const {default: listPacked} = await import('npm-packlist')
  const root = packageRootOf(dir)
  const manifest = peekJsonObject(readEntry(path.join(root, PACKAGE_FILE))?.bytes)
  const packed = new Set(await listPacked({path: root, package: manifest, isProjectRoot: true, edgesOut: new Map()}))
  const isPacked = (file: string): boolean => packed.has(relativeWithin(root, path.join(dir, file)) ?? '')
  // A package that builds its template into another folder, or is not the template's at all.
  if (root !== dir && !isPacked(CONFIG_FILE)) return []
  const isUsed = (file: string): boolean => USED.test(file) || file === CONFIG_FILE || file === SAMPLE_FILE
  return [...files]
    .filter(([file]) => isUsed(file) && !isPacked(file))
    .map(([file, {link}]) => {
      const remedy = link
        ? 'Put a copy in the place of the link.'
        : /\/\.(?:gitignore|npmignore|npmrc)$/.test(file)
          ? 'Add .hbs to its name.'
          : 'See "files" in package.json, and the ignore files.'
      return {path: file, message: `npm pack would drop this file. ${remedy}`}
    })
}
