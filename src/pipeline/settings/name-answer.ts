import {own, type Data} from '../../common/data'
import {PACKAGE_INFO} from '../../render/jobs/standard-jobs'
import {checkValue} from '../../template/specs/specs'
import {placeholdersIn} from '../../template/substitute'
import {findFile, type Template} from '../../template/template'

/** For a project that exists already: its package's name answers the question `name`, if that is what it asks. */
export function nameAnswerOf(template: Template, {name}: Data): Data {
  const spec = own(template.config.data.general, 'name')
  const isOfFolder = placeholdersIn(spec?.default).some(({key}) => key === 'dirName')
  const sources = [PACKAGE_INFO, 'standard/package.json.hbs'].map((file) => findFile(template, file)?.bytes.toString())
  const isOfPackage = /"name"\s*:\s*"?\{+\s*(?:safe |json )?general\.name\s*\}+"?\s*[,}]/.test(sources.join())
  const fits = typeof name === 'string' && name !== '' && checkValue(name, spec ?? {}).problem === undefined
  return spec !== undefined && fits && (isOfFolder || isOfPackage) ? {name} : {}
}
