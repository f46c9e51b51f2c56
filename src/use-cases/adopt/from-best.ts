import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, entriesOf, own} from '../../common/data'
import {describePlace, InputError} from '../../common/errors'
import {counted} from '../../common/names'
import type {Notice} from '../../common/report'
import {describeCommands} from '../../format/tools/find-formatters'
import {lockOfOutput, outputOf} from '../../pipeline/open/baseline'
import type {Workspace} from '../../pipeline/open/workspace'
import type {AdoptOptions} from '../../pipeline/options'
import {readGivenAnswers, sampleOf, startingSettings} from '../../pipeline/settings/complete-settings'
import {withFlow} from '../../pipeline/settings/flow-edits'
import {sampleSettings} from '../../pipeline/settings/implied-settings'
import {withGeneral} from '../../pipeline/settings/questions'
import type {Downloads} from '../../sources/downloads'
import {type FetchedLayer, type FetchedTemplate, fetchTemplate} from '../../sources/fetch-template'
import type {TemplateSource} from '../../sources/find-template'
import {listReleases} from '../../sources/git/fetch-git'
import type {Template} from '../../template/template'
import {confirmTrust, ownCodeOf} from '../../trust/confirm-trust'
import {measureLikeness} from './measure-likeness'

interface Answered {
  fetched: FetchedTemplate
  settings: SettingsFile
  notices: Notice[]
}

type Trial = Workspace & {downloads: Downloads; options: AdoptOptions}
export type Answer = (fetched: FetchedTemplate, changed?: Pick<AdoptOptions, 'set' | 'trust'>) => Promise<Answered>

/** Finds the version that the project is nearest to, and asks that one's questions. */
export async function fromBest(source: TemplateSource, trial: Trial, answer: Answer): Promise<Answered> {
  if (source.kind !== 'git' || source.ref !== undefined) {
    throw new InputError('--from-best chooses among version tags. Give -t a git URL, with a range or no ref.')
  }
  const {options, host, downloads} = trial
  const releases = await listReleases(source, downloads)
  const failures = new Map<string, InputError>()
  const tryVersion = async <T>(tag: string, work: () => Promise<T>): Promise<T[]> =>
    work().then(
      (result) => [result],
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error
        failures.set(tag, error)
        return []
      },
    )
  const candidates: FetchedTemplate[] = []
  for (const {name} of releases) candidates.push(...(await tryVersion(name, () => fetchTemplate(source, trial, name))))
  const codeOf = (fetched: FetchedLayer, whole: Template): string[] => [
    ...ownCodeOf(fetched, whole),
    ...(options.ns ? [] : describeCommands(sampleOf(fetched.layer)?.data ?? {})),
  ]
  if (!options.trust) await confirmTrust(candidates, host, codeOf)

  const findBest = async (answers: Data): Promise<FetchedTemplate> => {
    let best: {fetched: FetchedTemplate; likeness: number; output: string} | undefined
    for (const fetched of candidates) {
      const [tried] = await tryVersion(tagOf(fetched), () => measure(fetched.template, answers, trial))
      // In doubt the older: an upgrade then brings a change again, where the newer would leave it out for good.
      if (tried && (!best || tried.likeness > best.likeness || tried.output === best.output)) {
        best = {fetched, ...tried}
      }
    }
    if (best) return best.fetched
    throw [...failures.values()].at(-1) as InputError
  }
  // An answer that no version asks for is left in, and so refused as usual.
  const isForOthers = (name: string, {template}: FetchedTemplate): boolean =>
    !asks(template, name) && candidates.some((other) => asks(other.template, name))
  const ask = async (fetched: FetchedTemplate, answers: Data): Promise<Answered> => {
    const {version} = releases.find(({name}) => name === tagOf(fetched)) ?? {}
    const range = source.range ?? `>=${version?.version}`
    const set = Object.fromEntries(entriesOf(answers).filter(([name]) => !isForOthers(name, fetched)))
    return answer(await fetchTemplate({...source, range}, trial, tagOf(fetched)), {set, trust: true})
  }

  // The answers may give files their paths, so the versions are compared again once they are known.
  const first = await ask(await findBest(options.set ?? {}), options.set ?? {})
  const asked = entriesOf(first.settings.data.general).filter(([name]) => asks(first.fetched.template, name))
  const answers = {...Object.fromEntries(host.prompts ? asked : []), ...options.set}
  const best = host.prompts ? await findBest(answers) : first.fetched
  const chosen = tagOf(best) === tagOf(first.fetched) ? first : await ask(best, answers)

  const notices = [
    ...chosen.notices,
    {message: `Of ${counted(releases.length, 'version')}, the project is nearest to ${tagOf(best)}.`},
  ]
  for (const name of Object.keys(options.set ?? {}).filter((given) => isForOthers(given, best))) {
    notices.push({message: `--set ${name} was not used: ${tagOf(best)} does not ask it. Give it to the upgrade.`})
  }
  for (const [tag, error] of failures) {
    notices.push({message: `${tag} could not be tried: ${[describePlace(error), error.message].join(' ').trim()}`})
  }
  return {...chosen, notices}
}

function tagOf({own: {origin}}: FetchedTemplate): string {
  return origin.version ?? ''
}

function asks({config}: Template, name: string): boolean {
  return [name, name.replace(/^general\./, '')].some((key) => own(config.data.general, key) !== undefined)
}

async function measure(
  template: Template,
  answers: Data,
  {codeDir, options}: Trial,
): Promise<{likeness: number; output: string}> {
  const sample = startingSettings(template, codeDir, options.ns)
  const start = options.flow ? await withFlow(sample, options.flow, {notices: [], replacesAll: true}) : sample
  const set = Object.fromEntries(entriesOf(answers).filter(([name]) => asks(template, name)))
  const given = readGivenAnswers(set, {template, settings: start, isNew: true}).answers
  const settings = await sampleSettings(template, codeDir, withGeneral(start, given))
  const lock = lockOfOutput(await outputOf(template, settings, codeDir))
  const output = JSON.stringify([lock.files.map(({path, hash}) => [path, hash]), [...lock.packageKeys.template]])
  return {likeness: measureLikeness(lock, codeDir), output}
}
