import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, own} from '../../common/data'
import {unknownName} from '../../common/suggest'
import {conditionOf} from '../../template/condition'
import type {Template} from '../../template/template'
import {readFormerNames} from '../../units/read-renames'
import {errorAt} from '../../yaml/read-yaml'
import {idOf} from '../generated-file'
import type {Job} from './job'
import {FileInfo, namesOf} from './shared-context'

export function staticSourceOf(fileType: string): string {
  return `static/${fileType}.hbs`
}

export function staticJobs({config}: Template, settings: SettingsFile): Job[] {
  return entriesOf(settings.data.static).flatMap(([staticType, instances]) => {
    const definition = own(config.data.static, staticType)
    if (definition === undefined) {
      throw errorAt(
        settings,
        ['static', staticType],
        unknownName('static type', staticType, Object.keys(config.data.static ?? {})),
      )
    }
    const listed = entriesOf(instances)
    if (!definition?.files && listed.length > 0 && definition?.specs === undefined) {
      throw errorAt(
        config,
        ['static', staticType],
        `ns.yml lists instances of "${staticType}", but the type has no files. Add them.`,
      )
    }
    const files = entriesOf(definition?.files).map(([fileType, file]) => ({
      fileType,
      file,
      source: staticSourceOf(fileType),
      condition: conditionOf(file, ['static', staticType, 'files', fileType]),
    }))
    const unitName = `static-${staticType}`
    const formerNames = readFormerNames(
      listed
        .filter(([, instance]) => instance?.renamedFrom !== undefined)
        .map(([name, instance]) => ({name, settings: instance, path: ['static', staticType, name]})),
      (path, message) => errorAt(settings, path, message),
    )
    return listed.flatMap(([key, instance]) => {
      const slug = String(instance?.slug ?? key)
      const settingsPath = ['static', staticType, key, 'slug']
      return files.map(({fileType, file, source, condition}): Job => {
        const withSlug = (pattern: string): string => {
          if (pattern.includes('__slug__') && /(?:^|[\\/])\s*$/.test(slug)) {
            const fact = slug.trim() === '' ? 'is empty' : 'ends in an empty part'
            throw errorAt(
              settings,
              settingsPath,
              `${settingsPath.join('.')} ${fact}, but it is used in file names. Give it a value.`,
            )
          }
          return pattern.replaceAll('__slug__', () => slug)
        }
        const name = withSlug(String(file?.name ?? '__slug__')) + (file?.suffix ?? '')
        return {
          id: idOf('static', staticType, key, fileType),
          formerIds: formerNames.get(key)?.map((name) => idOf('static', staticType, name, fileType)),
          path: file?.directory ? `${withSlug(file.directory)}/${name}` : name,
          source,
          fileInfo: new FileInfo(unitName, name),
          subject: `the ${staticType} "${key}"`,
          settingsPath,
          condition,
          context: () => ({names: Object.assign(namesOf(key), {staticType}), slug, specs: instance?.specs ?? {}}),
        }
      })
    })
  })
}
