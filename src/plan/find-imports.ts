import path from 'node:path'
import {ancestorsOf, isContained, parentOf} from '../common/paths'
import {languageOf} from '../merge/syntax/languages'

export interface Import {
  text: string
  offset: number
  /** What it lists in braces, by the names that the other file gives them. */
  names: string[]
  /** The files that it may mean, in a file at that path. */
  candidatesFrom: (importer: string) => string[]
}

const SPECIFIER = /\b(?:from|import|require)[\s(]*["'](\.\.?(?:\/[^"'\n]*)?)["']/g
const PYTHON_MODULE = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+import[ \t(]+(\w+)|import[ \t]+([\w.]+))/gm
const ENDINGS = ['', '/index'].flatMap((stem) =>
  ['', '.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json', '.d.ts'].map((end) => stem + end),
)

/** The imports of a project's own files, in JavaScript, TypeScript, Python and style sheets. */
export function findImports(text: string, file: string): Import[] {
  const {parser} = languageOf(file, text)
  const isScript = parser === 'javascript' || parser === 'typescript' || /\.(?:vue|svelte|astro|s?css)$/.test(file)
  const matches = parser === 'python' ? text.matchAll(PYTHON_MODULE) : isScript ? text.matchAll(SPECIFIER) : []
  return [...matches].map((match) => {
    const [, listed = ''] = /\{([\w$\s,]*)\}\s*$/.exec(text.slice(Math.max(match.index - 500, 0), match.index)) ?? []
    return {
      text: match[0],
      offset: match.index,
      names: match[0].startsWith('from') ? (listed.replace(/\btype\s|\sas\s+[\w$]+/g, ' ').match(/[\w$]+/g) ?? []) : [],
      candidatesFrom: (importer) =>
        (parser === 'python' ? pythonFilesOf(match, importer) : scriptFilesOf(match[1] ?? '', importer)).filter(
          isContained,
        ),
    }
  })
}

function scriptFilesOf(specifier: string, importer: string): string[] {
  const target = path.posix.join(parentOf(importer), specifier)
  // TypeScript imports a source by the name of its output.
  return [target, target.replace(/\.[cm]?jsx?$/, '')].flatMap((stem) => ENDINGS.map((ending) => stem + ending))
}

function pythonFilesOf([, dots = '', module = '', name, whole]: RegExpMatchArray, importer: string): string[] {
  const folders = [...ancestorsOf(importer), '']
  const roots = dots === '' ? [...folders, 'src'] : folders.slice(dots.length - 1, dots.length)
  const stem = (whole ?? module).replaceAll('.', '/')
  const files = [...(name ? [`${stem}/${name}.py`] : []), ...(stem ? [`${stem}.py`, `${stem}/__init__.py`] : [])]
  return roots.flatMap((root) => files.map((candidate) => path.posix.join(root || '.', candidate)))
}
