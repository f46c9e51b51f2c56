import {isDeepStrictEqual} from 'node:util'
import {entryOf} from '../codebase/disk-view'
import type {Data} from '../common/data'
import {decode, encode} from '../common/encoding'
import {type Entry, fileEntry} from '../common/entry'
import {PACKAGE_FILE} from '../common/paths'
import {peekJsonObject, readJsonObject} from '../merge/data/json-text'
import {type MergedPackage, mergePackage} from '../merge/package/merge-package'
import {keysOfPackage, type PackageKeys, packageOfKeys} from '../merge/package/package-keys'
import {answerOf, EMPTY_OFFER, type PackageOffer} from '../merge/package/package-offer'
import {missing, stale} from './findings'
import {obstacleAt} from './obstacle-at'
import type {PlanContext} from './plan-context'

export interface PackageOutcome {
  /** package.json as the run leaves it. */
  data: Data
  offer: PackageOffer
  /** Absent if the file stays as it is. */
  merged?: MergedPackage
  /** The template's keys changed, but the file is not ns's to change. */
  isSkipped?: boolean
}

export interface PackageInput {
  codeDir: string
  /** Absent if the template has no file for package.json. */
  templateKeys?: PackageKeys
  /** The file that those keys come from, if it is to be copied. */
  given?: Entry
  /** What the setup commands made. Absent if they did not run. */
  setup?: {packageJson?: Entry}
  /** The template's lists. Absent in a run with neither `-t` nor `--upgrade`, which goes by the lock. */
  lists?: Pick<PackageOffer, 'listed' | 'resolved'>
}

const SKIPPED =
  "The template's keys changed. They were not applied, since this file is ignored, deleted, a link, or written only once."

/** A new package.json is setup's with the template's keys laid over it, in the template's order. */
function startPackage(fromSetup: Data | undefined, offer: PackageOffer, codeDir: string): MergedPackage {
  const old = {...EMPTY_OFFER, ...(fromSetup && {setup: offer.setup})}
  const merged = mergePackage(JSON.stringify(fromSetup ?? {}), old, offer, codeDir)
  const order = Object.keys(packageOfKeys(offer.template, codeDir)).map((key) => [key, undefined])
  const data: unknown = {...Object.fromEntries(order), ...JSON.parse(merged.text)}
  return {...merged, text: `${JSON.stringify(data, undefined, 2)}\n`}
}

/** Works out package.json without adding to the plan, since files are rendered with the result. */
export function resolvePackage(
  {templateKeys, given: file, setup, lists, codeDir}: PackageInput,
  {disk, rules, lock}: Pick<PlanContext, 'disk' | 'lock' | 'rules'>,
): PackageOutcome {
  const mine = entryOf(disk(PACKAGE_FILE))
  const fromSetup = setup?.packageJson && readJsonObject(setup.packageJson.bytes, `${PACKAGE_FILE} of the setup`)
  const {listed, resolved} = lists ?? lock.packageKeys
  const given = {
    template: templateKeys ?? new Map<string, unknown>(),
    setup: setup ? keysOfPackage(fromSetup ?? {}) : lock.packageKeys.setup,
    listed,
    resolved,
  }
  const offer = {...given, resolved: new Map([...resolved].filter(([key]) => answerOf(given, key)))}
  const staysDeleted =
    !mine &&
    lock.packageKeys.template.size + lock.packageKeys.listed.size > 0 &&
    rules.allows('missing') &&
    !rules.isForced(PACKAGE_FILE)
  const isIgnored =
    rules.isIgnored(PACKAGE_FILE) ||
    (rules.isWriteOnce(PACKAGE_FILE) && mine !== undefined) ||
    mine?.link ||
    staysDeleted
  const isWanted = templateKeys !== undefined || fromSetup !== undefined || Boolean(lists?.listed.size)
  if (isIgnored || (!isWanted && (!mine || isDeepStrictEqual(offer, lock.packageKeys)))) {
    return {
      data: peekJsonObject(mine?.bytes),
      offer: isIgnored ? lock.packageKeys : offer,
      isSkipped: Boolean(isIgnored && lists) && !isDeepStrictEqual(offer, lock.packageKeys),
    }
  }

  if (mine) readJsonObject(mine.bytes, PACKAGE_FILE)
  const merged = mine
    ? mergePackage(decode(mine.bytes).text, lock.packageKeys, offer, codeDir)
    : startPackage(fromSetup, offer, codeDir)
  const data = JSON.parse(merged.text) as Data
  const isAsGiven = !mine && file && isDeepStrictEqual(peekJsonObject(file.bytes), data)
  return {data, offer, merged: isAsGiven ? {...merged, text: decode(file.bytes).text} : merged}
}

export function planPackage({merged, isSkipped}: PackageOutcome, {plan, disk, lock}: PlanContext): void {
  if (isSkipped) plan.notices.push({path: PACKAGE_FILE, message: SKIPPED})
  if (!merged) return
  const onDisk = disk(PACKAGE_FILE)
  const mine = entryOf(onDisk)
  const obstacle = obstacleAt(PACKAGE_FILE, onDisk, new Set())
  if (obstacle) return void plan.findings.push(obstacle)
  plan.notices.push(...merged.remarks.map((message) => ({path: PACKAGE_FILE, message})))
  const bytes = encode(merged.text, mine ? decode(mine.bytes).encoding : 'utf8')
  if (mine?.bytes.equals(bytes)) return

  plan.write(PACKAGE_FILE, mine, {...(mine ?? fileEntry(bytes)), bytes})
  const wasDeleted = !mine && lock.packageKeys.template.size > 0
  plan.findings.push(wasDeleted ? missing(PACKAGE_FILE) : stale(PACKAGE_FILE, "The template's keys changed."))
}
