import {PACKAGE_FILE} from '../../common/paths'
import type {Template} from '../../template/template'
import {idOf} from '../generated-file'
import type {Job} from './job'
import {FileInfo, namesOf} from './shared-context'

const PACKAGE_INFO = 'general/packageInfo.json.hbs'
export const STANDARD = /^(?:standard|fileTemplates)\//
const RENDERED = /(?<=[^/])\.hbs$/

/** What a standard file has from its output path. */
export function standardPlace(path: string): Pick<Job, 'context' | 'fileInfo' | 'path'> {
  return {path, fileInfo: new FileInfo('standard', path), context: () => ({names: namesOf(path)})}
}

function standardJob(source: string, path: string, isCopied: boolean): Job {
  return {id: idOf('standard', path), source, isCopied, ...standardPlace(path)}
}

/** The jobs of `standard/`, each at the path that it has there. */
export function standardJobs({files}: Template): Job[] {
  return [...files]
    .filter(([source]) => STANDARD.test(source))
    .map(([source, {link}]) => {
      const name = source.replace(STANDARD, '')
      const isCopied = link || !RENDERED.test(name)
      return standardJob(source, isCopied ? name : name.replace(RENDERED, ''), isCopied)
    })
}

export function packageInfoJobs({files}: Template): Job[] {
  return files.has(PACKAGE_INFO) ? [standardJob(PACKAGE_INFO, PACKAGE_FILE, false)] : []
}
