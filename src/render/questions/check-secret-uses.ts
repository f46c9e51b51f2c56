import {asText, type Data, type DataPath} from '../../common/data'
import {InputError} from '../../common/errors'
import {
  allConditionsOf,
  allHandlebarsStringsOf,
  allSpecsOf,
  sequenceKeyOf,
  sequenceOf,
} from '../../template/read-config'
import {secretsOf} from '../../template/specs/secrets'
import {labelOf, type Template} from '../../template/template'
import {errorAt} from '../../yaml/read-yaml'

/** Which of the names a text of the config reads, in Handlebars or as a placeholder. */
export function namesReadBy(value: unknown, names: readonly string[]): string[] {
  const read = [...asText(value).matchAll(/\bgeneral\.\[?([\w-]+)|__answers\.([^\s.]+?)(?:__|\.)/g)]
  return names.filter((name) =>
    read.some(([, inHandlebars, inPlaceholder]) => (inHandlebars ?? inPlaceholder) === name),
  )
}

export function misuseOf(name: string): string {
  return `"${name}" is a secret, which only the text of a file that git ignores, or a command, may use. Remove it here.`
}

/** A secret is not stored, so nothing that each run works out anew may depend on it. */
export function checkSecretUses(template: Template, answers: Data | null | undefined): void {
  const {config} = template
  const names = secretsOf(config.data, answers).map(([name]) => name)
  if (names.length === 0) return
  const sequence = sequenceOf(config.data)
  const uses: {text: unknown; path: DataPath}[] = [
    ...allConditionsOf(config.data).map(({expression, path}) => ({text: expression, path})),
    ...allHandlebarsStringsOf(config.data),
    ...allSpecsOf(config.data).flatMap(({spec, path}) =>
      (['default', 'description'] as const).map((key) => ({text: spec[key], path: [...path, key]})),
    ),
    ...(['mainInstallation', 'devInstallation'] as const).map((key) => ({
      text: sequence[key],
      path: [sequenceKeyOf(config.data), key],
    })),
    {text: config.data.messages, path: ['messages']},
  ]
  const isDefaultOfSecret = ([root, name, key]: DataPath): boolean =>
    root === 'general' && names.includes(String(name)) && (key === 'default' || key === 'defaultFrom')
  for (const {text, path} of uses.filter((use) => !isDefaultOfSecret(use.path))) {
    // A description is no Handlebars, and may speak of `general.token`.
    const isProse = path[0] === 'messages' || path.at(-1) === 'description'
    const [name] = namesReadBy(isProse ? asText(text).replaceAll('general.', '') : text, names)
    if (name !== undefined) throw errorAt(config, path, `${path.join('.')}: ${misuseOf(name)}`)
  }
  for (const file of template.files.keys()) {
    const [name] = file.includes('__answers.') ? namesReadBy(file, names) : []
    if (name !== undefined) throw new InputError(misuseOf(name), {file: labelOf(template, file)})
  }
}
