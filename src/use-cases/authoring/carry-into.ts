import type {Carrying} from '../../authoring/carry/carrying'
import {writeCheckout} from '../../authoring/carry/write-checkout'
import {distinct} from '../../common/data'
import {InputError} from '../../common/errors'
import {shownPath} from '../../disk/native-paths'
import {isFolder} from '../../disk/read-disk'
import type {Host} from '../../pipeline/host'
import type {BackportOptions} from '../../pipeline/options'
import {withDownloads} from '../../sources/downloads'
import {findTemplate} from '../../sources/find-template'
import type {Template} from '../../template/template'
import {attempt, emptyOutcome, publicFinding, type Outcome} from '../outcome'
import {checkCarried} from './check-carried'
import {openTemplate} from './open-template'

export type CarryOptions = Omit<BackportOptions, 'only'>

/** Opens the checkout in `dir`, lets `work` carry changes into it, and writes them. `leaveOut` is no part of it. */
export function carryInto(
  dir: string,
  options: CarryOptions & {leaveOut: string; isPlain?: boolean},
  host: Host,
  work: (template: Template) => Promise<Carrying>,
): Promise<Outcome> {
  return attempt(dir, () =>
    withDownloads(host, async (downloads) => {
      if (!isFolder(dir)) {
        throw new InputError('This should be the directory of a template. Clone the template, and give that path.', {
          file: shownPath(dir),
        })
      }
      const source = findTemplate(options.isPlain ? `plain:${dir}` : dir)
      const run = await work(await openTemplate(source, {...options, host, downloads}))
      await checkCarried(run)
      const {checkout, findings, notices} = run
      return {
        ...emptyOutcome(dir),
        changes: writeCheckout(checkout, options),
        findings: distinct(findings.map(publicFinding)),
        notices: distinct(notices),
        exitCode: findings.length > 0 ? 1 : 0,
      }
    }),
  )
}
