import {type Data, entriesOf, once, own} from '../../common/data'
import {digest} from '../../common/entry'
import {describePlace, InputError} from '../../common/errors'
import {PACKAGE_FILE} from '../../common/paths'
import {describeCommands} from '../../format/tools/find-formatters'
import {packageOfKeys} from '../../merge/package/package-keys'
import {outputOf, packageJsonOf} from '../../pipeline/open/baseline'
import {readGivenAnswers, sampleOf, startingSettings} from '../../pipeline/settings/complete-settings'
import {withFlow} from '../../pipeline/settings/flow-edits'
import {sampleSettings} from '../../pipeline/settings/implied-settings'
import {nameAnswerOf} from '../../pipeline/settings/name-answer'
import {withGeneral} from '../../pipeline/settings/questions'
import {entryOfGenerated} from '../../render/generated-file'
import {renderPackage} from '../../render/render-package'
import {type FetchedLayer, type FetchedTemplate, fetchTemplate} from '../../sources/fetch-template'
import type {TemplateSource} from '../../sources/find-template'
import type {Revision} from '../../sources/git/read-log'
import type {Template} from '../../template/template'
import {confirmTrust, ownCodeOf} from '../../trust/confirm-trust'
import {type Base, chooseBase} from './choose-base'
import {Comparison, wordsIn} from './likeness'
import {isTelling, type ProjectHistory, today} from './project-history'
import type {Answered, Search} from './search'

interface Releases {
  /** The oldest first. */
  candidates: Pick<Revision, 'ref' | 'time'>[]
  /** The source to record with a version. */
  sourceFor: (ref: string) => TemplateSource
  history?: ProjectHistory
}

/** Renders each release to find the project's base among them, and asks that one's questions. */
export async function tryReleases({candidates, sourceFor, history}: Releases, search: Search): Promise<Answered> {
  const {options, host, codeDir} = search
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
  const versions = new Map<string, FetchedTemplate>()
  for (const {ref} of candidates) {
    const fetch = (): Promise<FetchedTemplate> => fetchTemplate(sourceFor(ref), search, ref)
    const [fetched] = await tryVersion(ref, fetch)
    if (fetched) versions.set(ref, fetched)
  }
  const codeOf = (fetched: FetchedLayer, whole: Template): string[] => [
    ...ownCodeOf(fetched, whole),
    ...(options.ns ? [] : describeCommands(sampleOf(fetched.layer)?.data ?? {})),
  ]
  if (!options.trust) await confirmTrust([...versions.values()], host, codeOf)

  const findBest = async (answers: Data): Promise<Base> => {
    const [now, first] = [new Comparison(today(codeDir)), history?.first.map((one) => new Comparison(one)) ?? []]
    const revisions: Revision[] = []
    let earlier = new Map<string, string>()
    for (const candidate of candidates) {
      const {template} = versions.get(candidate.ref) ?? {}
      const [files] = template ? await tryVersion(candidate.ref, () => filesOf(template, answers, search)) : []
      if (!files) continue
      const ids = new Map([...files].map(([path, bytes]) => [path, digest(bytes)]))
      const paths = [...new Set([...earlier.keys(), ...ids.keys()])].filter(
        (path) => earlier.get(path) !== ids.get(path),
      )
      for (const [path, bytes] of files) {
        const words = once(() => wordsIn(bytes))
        if (earlier.get(path) !== ids.get(path)) for (const one of [now, ...first]) one.add(path, digest(bytes), words)
      }
      revisions.push({...candidate, changes: new Map(paths.map((path) => [path, ids.get(path)]))})
      earlier = ids
    }
    if (revisions.length > 0) return chooseBase(revisions, first, now)
    throw [...failures.values()].at(-1) as InputError
  }
  const templateOf = ({ref}: Base): FetchedTemplate => versions.get(ref) as FetchedTemplate
  // An answer that no version asks for is left in, and so refused as usual.
  const isForOthers = (name: string, base: Base): boolean =>
    !asks(templateOf(base).template, name) && [...versions.values()].some((other) => asks(other.template, name))
  const ask = async (base: Base, answers: Data): Promise<Answered & {base: Base}> => {
    const set = Object.fromEntries(entriesOf(answers).filter(([name]) => !isForOthers(name, base)))
    return {...(await search.answer(templateOf(base), {set, trust: true})), base}
  }

  // The answers may give files their paths, so the versions are compared again once they are known.
  const first = await ask(await findBest(options.set ?? {}), options.set ?? {})
  const asked = entriesOf(first.settings.data.general).filter(([name]) => asks(first.fetched.template, name))
  const answers = {...Object.fromEntries(host.prompts ? asked : []), ...options.set}
  const best = host.prompts ? await findBest(answers) : first.base
  const chosen = best.ref === first.base.ref ? first : await ask(best, answers)

  const notices = [...chosen.notices]
  for (const name of Object.keys(options.set ?? {}).filter((given) => isForOthers(given, best))) {
    notices.push({message: `--set ${name} was not used: ${best.ref} does not ask it. Give it to the upgrade.`})
  }
  for (const [tag, error] of failures) {
    notices.push({message: `${tag} could not be tried: ${[describePlace(error), error.message].join(' ').trim()}`})
  }
  return {...chosen, notices}
}

function asks({config}: Template, name: string): boolean {
  return [name, name.replace(/^general\./, '')].some((key) => own(config.data.general, key) !== undefined)
}

async function filesOf(template: Template, answers: Data, {codeDir, options}: Search): Promise<Map<string, Buffer>> {
  const sample = startingSettings(template, codeDir, options.ns)
  const start = options.flow ? await withFlow(sample, options.flow, {notices: [], replacesAll: true}) : sample
  const named = options.ns ? {} : nameAnswerOf(template, packageJsonOf(codeDir))
  const set = {...named, ...Object.fromEntries(entriesOf(answers).filter(([name]) => asks(template, name)))}
  const given = readGivenAnswers(set, {template, settings: start, isNew: true}).answers
  const settings = await sampleSettings(template, codeDir, withGeneral(start, given))
  const {rendering, files} = await outputOf(template, settings, codeDir)
  const keys = renderPackage(rendering)
  return new Map([
    ...files.filter(({path}) => isTelling(path)).map((file) => [file.path, entryOfGenerated(file).bytes] as const),
    ...(keys ? [[PACKAGE_FILE, Buffer.from(JSON.stringify(packageOfKeys(keys, codeDir)))] as const] : []),
  ])
}
