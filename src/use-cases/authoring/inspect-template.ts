import {checkTemplate, type CompletedScenario} from '../../authoring/check/check-template'
import {readScenarios} from '../../authoring/check/scenarios'
import {distinct, once} from '../../common/data'
import type {Notice} from '../../common/report'
import type {Host} from '../../pipeline/host'
import type {CheckOptions} from '../../pipeline/options'
import {startingSettings} from '../../pipeline/settings/complete-settings'
import {madeUp, sampleSettings} from '../../pipeline/settings/implied-settings'
import {withDownloads} from '../../sources/downloads'
import {findTemplate} from '../../sources/find-template'
import {startSession} from '../../template/start-session'
import {CONFIG_FILE, SAMPLE_FILE} from '../../template/template'
import {emptyOutcome, type Outcome} from '../outcome'
import {checkAgainst} from './check-against'
import {type Opening, openTemplate} from './open-template'

/** `check` and `test` of the template at `root`, which is `dir` or lies in it. */
export function inspectTemplate(root: string, dir: string, options: CheckOptions, host: Host): Promise<Outcome> {
  return withDownloads(host, (downloads) => inspect(root, dir, options, {host, downloads, trust: options.trust}))
}

async function inspect(root: string, dir: string, {against, strict}: CheckOptions, opening: Opening): Promise<Outcome> {
  const template = await openTemplate({kind: 'directory', dir: root}, opening)
  const session = once(() => startSession(template, 'new', dir))
  const scenarios: CompletedScenario[] = []
  const unfit: Notice[] = []
  const ask: typeof madeUp = (question) => {
    const {unfitDefault: error} = question
    if (error) unfit.push({path: `${CONFIG_FILE}:${error.line}`, message: error.message})
    return madeUp(question)
  }
  for (const {name, settings} of [
    {name: SAMPLE_FILE, settings: startingSettings(template, dir)},
    ...readScenarios(template),
  ]) {
    scenarios.push({name, written: settings, settings: await sampleSettings(template, dir, settings, session, ask)})
  }
  const notices = [...(await checkTemplate(template, scenarios, dir)), ...distinct(unfit)]
  const findings =
    against === undefined ? [] : await checkAgainst(await openTemplate(findTemplate(against), opening), template, dir)
  const fails = findings.length > 0 || (strict === true && notices.length > 0)
  return {...emptyOutcome(dir), findings, notices, exitCode: fails ? 1 : 0, isTemplate: true}
}
