import {isDeepStrictEqual} from 'node:util'
import {entryOf} from '../../codebase/disk-view'
import type {SettingsFile} from '../../codebase/load-code-base'
import {viewDisk} from '../../codebase/view-disk'
import {type Data, entriesOf, own, valueAt} from '../../common/data'
import {InputError} from '../../common/errors'
import {LOCK_FILE, PACKAGE_FILE} from '../../common/paths'
import type {Notice} from '../../common/report'
import {EMPTY_LOCK, type Lock} from '../../lock/lock'
import {hashTemplate} from '../../lock/template-hashes'
import {peekJsonObject} from '../../merge/data/json-text'
import {pathOfKey} from '../../merge/package/package-keys'
import {EMPTY_OFFER} from '../../merge/package/package-offer'
import {settleLock} from '../../plan/branches/settle-lock'
import {lockFile, textsByHash} from '../../plan/lock-file'
import {rulesOf} from '../../plan/rules'
import type {GeneratedFile} from '../../render/generated-file'
import {createRenderer} from '../../render/handlebars/create-renderer'
import {prepareRender} from '../../render/prepare-render'
import {type Output, renderOutput} from '../../render/render-output'
import {renderPackage} from '../../render/render-package'
import {rangesOf, readLists, withListsSettled} from '../../setup/listed-dependencies'
import {loadHelpers} from '../../template/load-helpers'
import {categoryOf, copyOf, type Template} from '../../template/template'
import {keepMarkers} from '../planning/keep-markers'
import {isNew, type OpenCodeBase} from './open-code-base'

const NO_LOCK =
  `There is no ${LOCK_FILE} yet, so every difference from meta/template counts as yours. ` +
  'If ns.yml was changed without regenerating, that looks like an edit too. ns generate --force applies the change, but discards edits outside regions.'

/** A code base, and what its template produced last time. */
export interface LockedCodeBase extends OpenCodeBase {
  lock: Lock
  notices: Notice[]
  /** Set where the lock had to be rendered. */
  output?: Output
}

/** With no lock, the code base's own template and settings are rendered to make one. */
export async function withLock<T extends OpenCodeBase>(codeBase: T): Promise<LockedCodeBase & T> {
  const {dir, locks, settings} = codeBase
  if (locks.length > 0 || !settings || codeBase.installedFiles.size === 0) {
    return {...codeBase, lock: lockOf(codeBase), notices: []}
  }

  const template = codeBase.installed()
  const packageJson = packageJsonOf(dir)
  const output = await outputOf(template, knownTo(template, settings), dir)
  const lock = lockOfOutput(output)
  const overridden = [...lock.packageKeys.template].filter(
    ([key, value]) => !isDeepStrictEqual(valueAt(packageJson, pathOfKey(key)), value),
  )
  const names = overridden.map(([key]) => pathOfKey(key).join('.')).join(', ')
  const differences = names
    ? [{path: PACKAGE_FILE, message: `These keys differ from the template's, and count as yours: ${names}.`}]
    : []
  return {...codeBase, lock, notices: [{message: NO_LOCK}, ...differences], output}
}

/** After a git merge, the one that fits the disk. */
export function lockOf({dir, locks, installedFiles}: OpenCodeBase): Lock {
  return locks.length > 1 ? settleLock(locks, viewDisk(dir), installedFiles) : (locks[0] ?? EMPTY_LOCK)
}

/** The lock of a code base that had been given just what a template gives. */
export function lockOfOutput({rendering, files}: Output): Lock {
  const {template} = rendering.renderer
  const rules = rulesOf(template.config.data, rendering.settings.data)
  const entries = readLists(template.config.data, {answers: rendering.settings.data.general ?? {}})
  return {
    ...EMPTY_LOCK,
    template: {category: categoryOf(template)},
    rendered: textsByHash(files),
    files: files.map((file) => ({...lockFile(file), ...(rules.isWriteOnce(file.path) && {once: true})})),
    templateFiles: hashTemplate(copyOf(template)),
    packageKeys: withListsSettled({...EMPTY_OFFER, template: renderPackage(rendering) ?? new Map()}, rangesOf(entries)),
  }
}

/** What the installed template gives now. For a lock that has only fingerprints, it is often the old text. */
export async function renderInstalled({dir, settings, installed, lock}: LockedCodeBase): Promise<GeneratedFile[]> {
  try {
    return settings ? keepMarkers(await outputOf(installed(), knownTo(installed(), settings), dir), lock) : []
  } catch (error) {
    // A copy that no longer renders is a good reason for an upgrade.
    if (error instanceof InputError) return []
    throw error
  }
}

export function packageJsonOf(dir: string): Data {
  return peekJsonObject(entryOf(viewDisk(dir)(PACKAGE_FILE))?.bytes)
}

/** What a template gives, by default with the package.json that is on the disk. */
export async function outputOf(
  template: Template,
  settings: SettingsFile,
  dir: string,
  packageJson = packageJsonOf(dir),
): Promise<Output> {
  return renderOutput(prepareRender(await createRenderer(template, loadHelpers), settings, dir)(packageJson))
}

/** Leaves out the instances that only another version of the template knows. */
export function knownTo({config}: Template, settings: SettingsFile): SettingsFile {
  const known = entriesOf(settings.data.static).filter(([type]) => own(config.data.static, type) !== undefined)
  return known.length === entriesOf(settings.data.static).length
    ? settings
    : {...settings, data: {...settings.data, static: Object.fromEntries(known)}}
}

/** Whether the run makes the project. An adoption does not. */
export function isBeingMade(codeBase: LockedCodeBase): boolean {
  return isNew(codeBase) && !codeBase.lock.template.adopted
}
