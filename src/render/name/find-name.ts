import {isBuiltin} from 'node:module'
import {type Data, entriesOf, isData} from '../../common/data'
import {ancestorsOf, baseName} from '../../common/paths'
import {fitToSyntax, type NamePlace} from './fit-to-syntax'

/** What tells the project's name from the same word in another role. */
export interface Project {
  name: string
  packageJson: Data
  /** The base names of the model's files and folders, which keep them. */
  fileNames: ReadonlySet<string>
  /** Those without their extensions, which an import leaves out and a build changes. */
  stems: ReadonlySet<string>
  /** Whether the name also counts in a path that is none of those files. A plain starter's stays, as its lock has it. */
  isInOtherPaths?: boolean
}

/** One place where the name stands as a word of its own, with the rest of its line. */
export interface Occurrence {
  start: number
  end: number
  before: string
  after: string
}

const CONTEXT = 200

export function projectOf(name: string, packageJson: Data | undefined, paths: Iterable<string>): Project {
  const fileNames = new Set([...paths].flatMap((path) => [path, ...ancestorsOf(path)].map(baseName)))
  return {name, packageJson: packageJson ?? {}, fileNames, stems: new Set([...fileNames].map(stemOf))}
}

function stemOf(file: string): string {
  return file.replace(/(?<=.)(?:\.d)?\.\w+$/, '')
}

/** A longer name that merely starts or ends alike, such as another package's, is no occurrence. After `\n` one is. */
export function occurrencesOf(word: string, text: string): Occurrence[] {
  const pattern = new RegExp(
    `(?:(?<![\\p{L}\\p{N}_-])|(?<=\\\\[nrt]))${word.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}(?![\\p{L}\\p{N}_-])`,
    'gu',
  )
  return [...text.matchAll(pattern)].map(({index: start}) => ({
    start,
    end: start + word.length,
    before: text.slice(Math.max(0, start - CONTEXT), start).replace(/^[^]*\n/, ''),
    after: text.slice(start + word.length, start + word.length + CONTEXT).replace(/\n[^]*/, ''),
  }))
}

/** The places of a file where its text means the project. */
export function findName(text: string, path: string, project: Project): NamePlace[] {
  const found = occurrencesOf(project.name, text).filter((occurrence) => meansProject(occurrence, project))
  return found.length === 0 ? [] : fitToSyntax(found, {text, path, name: project.name, isWord: isWord(project)})
}

/** A name such as `server` may be anything. One such as `tiny-api` is seldom anything else. */
function isWord({name}: Project): boolean {
  return /^[a-z_]\w*$/i.test(name)
}

function meansProject(occurrence: Occurrence, project: Project): boolean {
  const {before, after} = occurrence
  const url = /(?:[a-z]+:\/\/|\bgit@|\bwww\.|\bgithub:)[^\s"'`<>()[\]]*$/i.exec(before)?.[0]
  if (url !== undefined) return isOwnUrl(url, after, project)
  if (endsInOwner(before, project) && !/^\.(?!git\b)\w/.test(after)) return true
  // A member, a selector, a variable, a tag, an anchor or a scope; or what they would refer to.
  if (/(?:[.#$<&@]|\$\{|<\/|\b(?:class|className|id|for)=["'](?:[\w-]+ )*|ById\(["'`])$/.test(before)) return false
  if (project.isInOtherPaths && isInOtherPath(occurrence, project)) return true
  if (isFileName(occurrence, project) || isOtherPackage(before, project)) return false
  return !isWord(project) || !isCommonUse(occurrence, project)
}

function ownerOf({name, packageJson: {repository, homepage, bugs}}: Project): string | undefined {
  const urls = JSON.stringify([repository, homepage, bugs])
  return occurrencesOf(name, urls).flatMap(({before}) => /[/:"]([\w-]+)\/$/.exec(before)?.[1] ?? [])[0]
}

function endsInOwner(before: string, project: Project): boolean {
  const owner = ownerOf(project)
  return (
    owner !== undefined && /([\w.-]+)(?:\.github\.io)?\/$/.exec(before)?.[1]?.replace(/\.github\.io$/, '') === owner
  )
}

/** The project's repository, its page on npm, or a badge of either. */
function isOwnUrl(start: string, after: string, project: Project): boolean {
  if (/^\.(?!git\b|svg\b)\w/.test(after)) return false
  if (
    /(?:npmjs\.(?:com|org)(?:\/package)?|unpkg\.com|\/npm(?:\/[a-z]+)?|badge\.fury\.io\/js|(?:bundle|package)phobia[\w./]*)(?:\/|\?p=)$/.test(
      start,
    )
  ) {
    return true
  }
  if (ownerOf(project) !== undefined) return endsInOwner(start, project)
  return !isWord(project) && /git(?:hub|lab)\.com[/:][\w-]+\/$/.test(start)
}

export function isFileName({before, after}: Occurrence, {name, fileNames, stems}: Project): boolean {
  const segment = name + (/^(?:\.[\w-]+)*/.exec(after)?.[0] ?? '')
  const isPath = /[\w.*][\\/]+$/.test(before) || /^(?:\/|\\+[^nrt"'\\])/.test(after)
  if (segment !== name) return fileNames.has(segment) || stems.has(segment) || stems.has(stemOf(segment))
  if (isPath) return stems.has(name)
  const isLabelled = /(?:name|title)["']?\s*[:=]\s*["'`]?$/i.test(before)
  const isAlone = /(?:["'`]|^\s*-?\s*|:\s+|\bcd )$/.test(before) && /^(?:["'`]|\s*$| &&)/.test(after)
  return (fileNames.has(name) && isAlone && !isLabelled) || (stems.has(name) && /\b(?:node|tsx|nodemon) $/.test(before))
}

/** A place where the project runs or keeps its data, such as /var/log/NAME or dist/NAME.tgz. No route, and no import. */
function isInOtherPath(occurrence: Occurrence, project: Project): boolean {
  const {before, after} = occurrence
  const [, lead = '', folders = ''] = /^(.*?)([\w.~${}/-]*\/)$/.exec(before) ?? []
  if (/\b(?:from|import|require)\s*\(?\s*["'`]$/.test(lead)) return false
  const isOfSystem = /^(?:~|\$\{?HOME\}?|\/(?:data|etc|home|mnt|opt|run|srv|tmp|usr|var))\//.test(folders)
  const [first = ''] = folders.split('/')
  const isOfProject = /^(?:\.\.?|bin|build|data|dist|logs?|out|tmp)$/.test(first) || project.fileNames.has(first)
  if (!isFileName(occurrence, project)) return isOfSystem || isOfProject
  const isBeside = project.fileNames.has(baseName(folders.slice(0, -1)))
  const isCode = after.startsWith('/') ? project.fileNames.has(project.name) : /^\.(?:[cm]?[jt]sx?|py|sh)\b/.test(after)
  return (isOfSystem || /^(?:\.\/)?(?:data|logs?|tmp)\//.test(folders)) && !isBeside && !isCode
}

function isOtherPackage(before: string, {name, packageJson}: Project): boolean {
  const isDependency = entriesOf(packageJson).some(
    ([key, group]) => /dependencies$/i.test(key) && isData(group) && name in group,
  )
  return (isDependency || isBuiltin(name)) && /\b(?:from|import|require)\s*\(?\s*["']$/.test(before)
}

function isCommonUse({before, after}: Occurrence, {name, packageJson: {scripts}}: Project): boolean {
  const isScript = isData(scripts) && name in scripts && /\b(?:npm|pnpm|yarn|bun)(?: run)? $/.test(before)
  const isIdentifier =
    /\b(?:const|let|var|function|class|def|import|new|as|AS) $|--from=$/.test(before) ||
    /^(?:\s?=|\(|\.\w| \{)/.test(after)
  const isInView = /(?:\{\{|#\{)[^}"']*$|\s(?:[:@]|v-)[\w:.-]+="[^"]*$/.test(before)
  const isPartOfOther = /(?:\w:|(?<!\/)\/)$/.test(before)
  const isNoun =
    /\b(?:the|an?|this|that|your|our|its|each|every|any) (?:(?!(?:for|of|to|in|by|is|called|named)\b)[\w-]+ )?$/i.test(
      before,
    )
  return isScript || isIdentifier || isInView || isPartOfOther || isNoun
}
