import {PACKAGE_FILE} from '../../common/paths'
import type {Template} from '../../template/template'
import {idOf} from '../generated-file'
import type {Job} from './job'
import {FileInfo, namesOf} from './shared-context'

const PACKAGE_INFO = 'general/packageInfo.json.hbs'
const STANDARD = /^(?:standard|fileTemplates)\//
const RENDERED = /(?<=[^/])\.hbs$/

function standardJob(source: string, path: string, isCopied: boolean): Job {
  return {
    id: idOf('standard', path),
    path,
    source,
    isCopied,
    fileInfo: new FileInfo('standard', path),
    context: () => ({names: namesOf(path)}),
  }
}

/** The jobs of `standard/`, and apart from them those that give keys of package.json. */
export function standardJobs({files}: Template): {jobs: Job[]; packageJobs: Job[]} {
  const all = [...files]
    .filter(([source]) => STANDARD.test(source))
    .map(([source, {link}]) => {
      const name = source.replace(STANDARD, '')
      const isCopied = link || !RENDERED.test(name)
      return standardJob(source, isCopied ? name : name.replace(RENDERED, ''), isCopied)
    })
  if (files.has(PACKAGE_INFO)) all.push(standardJob(PACKAGE_INFO, PACKAGE_FILE, false))
  return {
    jobs: all.filter(({path}) => path !== PACKAGE_FILE),
    packageJobs: all.filter(({path}) => path === PACKAGE_FILE),
  }
}
