import {asText, type DataPath, entriesOf, isData, isList, own, valueAt} from '../common/data'
import type {Spec, Specs} from '../template/config-schema'
import {isSecret, maskOf} from '../template/specs/secrets'
import type {Draft} from '../use-cases/change-settings'
import {deleteEntry, type Entry, LEAVE, runMenu} from './menus'
import {askContents, askText, askValue, plainQuestion} from './prompts'
import {unitsMenu} from './units-menu'

export function settingsMenu(draft: Draft): Promise<void> {
  const config = draft.template.config.data
  return runMenu(
    'Settings',
    () => [
      {name: 'general', value: () => keysMenu(draft, ['general'], config.general)},
      ...entriesOf(config.static).map(([type, definition]) => ({
        name: `static: ${type} (${entriesOf(own(draft.settings.data.static, type)).length})`,
        value: () => instancesMenu(draft, type, definition?.specs ?? {}),
      })),
      ...(config.dataFunctionTypes || draft.settings.data.units
        ? [{name: 'units', value: () => unitsMenu(draft)}]
        : []),
    ],
    'Done',
  )
}

function preview(value: unknown): string {
  const text =
    isList(value) && value.some(isData) ? `${value.length} items` : asText(value ?? '(not set)').replace(/\s+/g, ' ')
  return text.length > 50 ? `${text.slice(0, 49)}…` : text
}

/** An entry for each key that ns.yml has, and each that the specs name and that applies. */
async function keyEntries(draft: Draft, path: DataPath, specs: Specs | null | undefined): Promise<Entry[]> {
  const held = valueAt(draft.answers(), path)
  const values = isData(held) ? held : {}
  const entries: Entry[] = []
  for (const key of Object.keys({...specs, ...values})) {
    const value = own(values, key)
    const isHidden = path.join() === 'general' && isSecret(own(specs, key))
    if (value === undefined && (isHidden || !(await draft.applies([...path, key])))) continue
    const spec = own(specs, key) ?? {type: value === undefined || typeof value === 'string' ? 'string' : 'any'}
    entries.push({
      name: `${key}: ${isHidden ? maskOf(key) : preview(value)}`,
      value: () => editValue(draft, [...path, key], spec),
    })
  }
  return entries
}

function keysMenu(draft: Draft, path: DataPath, specs: Specs | null | undefined): Promise<void> {
  return runMenu(path.join('.'), () => keyEntries(draft, path, specs))
}

async function editValue(draft: Draft, path: DataPath, spec: Spec): Promise<void> {
  if (spec.type === 'list' && spec.contents) return listMenu(draft, path, spec.contents)
  if (spec.type === 'set' && spec.contents) return keysMenu(draft, path, spec.contents)
  const substitutions = {answers: draft.answers().general ?? {}}
  const computed = await draft.question(path)
  if (!computed) return
  // Only an outer spec follows other answers, and it then has a question of its own.
  const isOuter = Object.keys(computed.spec).length > 0
  const question = isOuter ? computed : plainQuestion(String(path.at(-1)), spec, substitutions)
  const value = await askValue({...question, default: valueAt(draft.answers(), path) ?? question.default})
  await draft.edit([{path, value}])
}

function listMenu(draft: Draft, path: DataPath, contents: Specs): Promise<void> {
  const items = (): unknown[] => [valueAt(draft.settings.data, path) ?? []].flat()
  const itemMenu = (item: DataPath): Promise<void> =>
    runMenu(item.join('.'), async () => [
      ...(await keyEntries(draft, item, contents)),
      deleteEntry(draft, item, 'this item'),
    ])
  return runMenu(path.join('.'), () => [
    ...items().map((item, index) => ({
      name: preview(isData(item) ? Object.values(item)[0] : item),
      value: () => itemMenu([...path, index]),
    })),
    {
      name: 'Add an item',
      value: async () => draft.edit([{path, value: [...items(), await askContents(contents, {})]}]),
    },
  ])
}

function instancesMenu(draft: Draft, type: string, specs: Specs): Promise<void> {
  const keys = (): string[] => Object.keys(own(draft.settings.data.static, type) ?? {})
  const askKey = (message: string): Promise<string> =>
    askText(message, undefined, (key) =>
      key.trim() === '' ? 'a name is required' : keys().includes(key) ? 'that name is taken' : undefined,
    )

  const askSlug = (fallback: string): Promise<string> => askText('slug (names its files)', fallback)

  const add = async (): Promise<void> => {
    const key = await askKey(`Name of the new ${type}`)
    const slug = await askSlug(key)
    const answers = await askContents(
      specs,
      {},
      {
        async questionOf(name, given) {
          const [path, instance] = [['static', type, key, 'specs', name], {slug, specs: given}]
          return (await draft.applies(path, instance)) ? draft.question(path, instance) : undefined
        },
      },
    )
    await draft.edit([
      {path: ['static', type, key], value: {slug, ...(Object.keys(answers).length > 0 && {specs: answers})}},
    ])
  }
  const instanceMenu = (key: string): Promise<void> => {
    const path = ['static', type, key]
    const slug = (): string => asText(valueAt(draft.settings.data, [...path, 'slug']) ?? key)
    const rename = async (): Promise<symbol> => {
      const renameTo = await askKey(`New name for ${key}`)
      const value = await askSlug(slug() === key ? renameTo : slug())
      await draft.edit([
        {path, renameTo},
        {path: ['static', type, renameTo, 'slug'], value},
      ])
      return LEAVE
    }
    return runMenu(path.join('.'), async () => [
      {
        name: `slug: ${slug()}`,
        value: async () => draft.edit([{path: [...path, 'slug'], value: await askSlug(slug())}]),
      },
      ...(await keyEntries(draft, [...path, 'specs'], specs)),
      {name: 'Rename', value: rename},
      deleteEntry(draft, path, `the ${type} ${key}`),
    ])
  }
  return runMenu(`static.${type}`, () => [
    ...keys().map((key) => ({name: key, value: () => instanceMenu(key)})),
    {name: `Add a ${type}`, value: add},
  ])
}
