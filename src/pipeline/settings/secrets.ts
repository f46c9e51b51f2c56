import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, own, type Data} from '../../common/data'
import type {Notice} from '../../common/report'
import {namesReadBy} from '../../render/questions/check-secret-uses'
import {readGeneralAnswers} from '../../template/specs/read-by-spec'
import {isSecret, secretsOf} from '../../template/specs/secrets'
import type {Template} from '../../template/template'
import {editSettings} from './complete-settings'
import {questionFor, withGeneral, type Asking} from './questions'
import {specReaderFor} from './read-specs'

/** The secrets of one run. They live in memory only, and each is asked for when something first needs it. */
export interface Secrets {
  names: string[]
  /** One whose question does not apply is known to have no value. */
  known: Data
  /** Returns the names that were not given. */
  obtain: (names: readonly string[]) => Promise<string[]>
  /** For each `--set` that nothing has needed. */
  unused: () => Notice[]
}

/** `defaults` come before those of the specs. */
export function startSecrets(
  template: Template,
  settings: SettingsFile,
  {given = {}, defaults, ask, session}: Omit<Asking, 'isDue'> & {defaults: Data},
): Secrets {
  const specs = new Map(secretsOf(template.config.data, settings.data.general))
  const [names, reader, known, settled] = [[...specs.keys()], specReaderFor(template), {} as Data, new Set<string>()]

  const settle = async (name: string): Promise<void> => {
    const spec = specs.get(name) ?? {}
    const at = {spec, path: ['general', name], settings}
    if (!(await reader.applies(at))) return void (known[name] = undefined)
    if (own(given, name) !== undefined) return void (known[name] = given[name])
    const lacksParts = (await obtain(namesReadBy([spec.default, spec.defaultFrom], names))).length > 0
    const question = await questionFor(
      {...at, settings: withGeneral(settings, known)},
      {template, reader, session, isDue: false},
    )
    if (!question) return void (known[name] = undefined)
    const fallback = own(defaults, name) ?? (lacksParts ? undefined : question.default)
    const answer = ask ? await ask({...question, default: fallback}) : fallback
    if (answer !== undefined) known[name] = answer
  }
  const obtain: Secrets['obtain'] = async (wanted) => {
    const due = names.filter((name) => wanted.includes(name))
    for (const name of due) if (settled.size < settled.add(name).size) await settle(name)
    return due.filter((name) => !Object.hasOwn(known, name))
  }
  const unused: Secrets['unused'] = () =>
    Object.keys(given)
      .filter((name) => own(known, name) === undefined)
      .map((name) => ({
        message: `--set ${name} was not used: no command needs it, and no file with it is to be made. A file that exists stays as it is.`,
      }))
  return {names, known, obtain, unused}
}

/** Takes out of the settings the secrets that came from a sample. Those that `held` has are in ns.yml already. */
export async function withoutSecrets(
  {config}: Template,
  settings: SettingsFile,
  held?: SettingsFile,
): Promise<{settings: SettingsFile; taken: Data}> {
  const names = secretsOf(config.data, held?.data.general).map(([name]) => name)
  const taken = entriesOf(readGeneralAnswers(settings, config.data)).filter(
    ([name, value]) => names.includes(name) && value !== null,
  )
  const edits = taken.map(([name]) => ({path: ['general', name], value: undefined}))
  return {settings: await editSettings(settings, edits), taken: Object.fromEntries(taken)}
}

export function noticesOfStoredSecrets({config}: Template, settings: SettingsFile): Notice[] {
  return entriesOf(settings.data.general)
    .filter(([name, value]) => value !== null && isSecret(own(config.data.general, name)))
    .map(([name]) => ({
      message: `"${name}" is a secret, but ns.yml has its answer. To take it out, run: ns settings --unset general.${name}`,
    }))
}
