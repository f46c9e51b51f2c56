import type {Entry} from '../../common/entry'
import {PACKAGE_FILE} from '../../common/paths'
import {plainPathOf} from '../../template/plain-starter'
import type {Template} from '../../template/template'
import {idOf} from '../generated-file'
import type {Job} from './job'
import {FileInfo, namesOf} from './shared-context'

export const PACKAGE_INFO = 'general/packageInfo.json.hbs'
export const STANDARD = /^(?:standard|fileTemplates)\//
const RENDERED = /(?<=[^/])\.hbs$/

/** What a standard file has from its output path. */
export function standardPlace(path: string): Pick<Job, 'context' | 'fileInfo' | 'path'> {
  return {path, fileInfo: new FileInfo('standard', path), context: () => ({names: namesOf(path)})}
}

/** How a file of a template is read. */
export function readingOf(source: string, entry: Entry | undefined): Pick<Job, 'isCopied' | 'isPlain'> {
  const isPlain = plainPathOf(source) !== undefined
  return {isPlain, isCopied: isPlain || (STANDARD.test(source) && (entry?.link === true || !RENDERED.test(source)))}
}

/** The output path of a file of `standard/` or of a plain starter, before any rule applies. */
export function standardPathOf(source: string, entry?: Entry): string | undefined {
  if (!STANDARD.test(source)) return plainPathOf(source)
  const name = source.replace(STANDARD, '')
  return entry?.link ? name : name.replace(RENDERED, '')
}

function standardJob(source: string, path: string, entry?: Entry): Job {
  return {id: idOf('standard', path), source, ...readingOf(source, entry), ...standardPlace(path)}
}

/** The jobs of `standard/`, each at the path that it has there. */
export function standardJobs({files}: Template): Job[] {
  return [...files].flatMap(([source, entry]) => {
    const path = standardPathOf(source, entry)
    return path === undefined ? [] : standardJob(source, path, entry)
  })
}

export function packageInfoJobs({files}: Template): Job[] {
  return files.has(PACKAGE_INFO) ? [standardJob(PACKAGE_INFO, PACKAGE_FILE)] : []
}
