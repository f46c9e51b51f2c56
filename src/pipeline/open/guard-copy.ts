import {decode} from '../../common/encoding'
import {contentHash} from '../../common/entry'
import {StopError} from '../../common/errors'
import {counted} from '../../common/names'
import {type PathTest, TEMPLATE_COPY, TEMPLATE_PACK} from '../../common/paths'
import type {Notice} from '../../common/report'
import {relativeWithin, shownPath} from '../../disk/native-paths'
import {type Exclusion, missingExclusions} from '../../format/exclude-copy'
import {findFormatters} from '../../format/tools/find-formatters'
import type {Formatter} from '../../format/tools/formatter'
import {hashOfWords} from '../../lock/template-hashes'
import {parentsOf} from '../../template/read-config'
import {CONFIG_FILE, type Template} from '../../template/template'
import {isProgramFile} from '../../trust/program-files'
import {lockOf} from './baseline'
import type {OpenCodeBase} from './open-code-base'

/** The files of the template's copy that were changed, added or deleted in place. */
function editsOfCopy(codeBase: OpenCodeBase): string[] {
  const [{installedFiles}, {templateFiles: recorded}] = [codeBase, lockOf(codeBase)]
  if (recorded.size === 0 || installedFiles.size === 0) return []
  return [...new Set([...installedFiles.keys(), ...recorded.keys()])].filter((file) => {
    const entry = installedFiles.get(file)
    return recorded.get(file)?.hash !== (entry && contentHash(entry))
  })
}

export function noticeOfCopyEdits(codeBase: OpenCodeBase): Notice[] {
  return editsOfCopy(codeBase).map((file) => {
    const what = codeBase.installedFiles.has(file) ? 'Edited' : 'Deleted'
    const message = `${what} in the copy of the template. ns used the copy as it is now.`
    return codeBase.pack
      ? {path: TEMPLATE_PACK, message: `${file}: ${message}`}
      : {path: `${TEMPLATE_COPY}/${file}`, message}
  })
}

/** Only `-t` fetches parents. In a copy that has none, `extends` is taken for a key of the author's own. */
export function noticeOfIdleParents(codeBase: OpenCodeBase, {config, layering}: Template): Notice[] {
  if (layering || parentsOf(config.data).length === 0 || !editsOfCopy(codeBase).includes(CONFIG_FILE)) return []
  const message = 'ns ignores extends in the copy. Put it in the template itself, and give that to -t.'
  return [{path: codeBase.pack ? TEMPLATE_PACK : `${TEMPLATE_COPY}/${CONFIG_FILE}`, message}]
}

/** `formatters: false` keeps ns from running them, but not the people who work here. */
function formattersOf({dir}: OpenCodeBase): Formatter[] {
  return findFormatters(dir, {}).filter(({isVariant}) => !isVariant)
}

export function exclusionsFor(codeBase: OpenCodeBase): Exclusion[] {
  return codeBase.pack ? [] : missingExclusions(formattersOf(codeBase), codeBase.dir, codeBase.installedFiles)
}

function describe({file, change}: Exclusion): string {
  return `in ${shownPath(file)} ${change}`
}

/** `check --fix` writes nothing above the code base. */
function remedyFor(exclusion: Exclusion, {dir}: OpenCodeBase): string {
  return `${relativeWithin(dir, exclusion.file) === undefined ? '' : 'run ns check --fix, or '}${describe(exclusion)}`
}

export function warnOfReach(codeBase: OpenCodeBase): Notice[] {
  return exclusionsFor(codeBase).map((exclusion) => ({
    path: TEMPLATE_COPY,
    message: `${exclusion.formatter.name} would rewrite the copy of the template. To exclude it, ${remedyFor(exclusion, codeBase)}.`,
  }))
}

function refuseConflictMarkers(file: string, {installedFiles}: OpenCodeBase): void {
  const {text} = decode(installedFiles.get(file)?.bytes ?? Buffer.alloc(0))
  const found = /^<{7} [^]*?^={7}\r?$[^]*?^>{7} /m.test(text)
  if (!found) return
  throw new StopError(
    'A git merge left conflict markers in the copy of the template.',
    `${TEMPLATE_COPY}/${file}`,
    `Take one branch's copy as a whole, as with git checkout BRANCH -- ${TEMPLATE_COPY}.`,
  )
}

/** Refuses a copy that git left in conflict or a formatter rewrote: as a template, it would give other code, and exit 0. */
export async function guardCopy(codeBase: OpenCodeBase, isUsed: PathTest = () => true): Promise<void> {
  const edited = codeBase.pack ? [] : editsOfCopy(codeBase).filter(isUsed)
  if (edited.length === 0) return
  for (const file of edited) refuseConflictMarkers(file, codeBase)
  const listed = formattersOf(codeBase)
  // An editor or npx runs Prettier where no package.json lists it.
  const unlisted = listed.some(({name}) => name === 'Prettier') ? [] : [{name: 'Prettier', root: codeBase.dir}]
  for (const formatter of [...listed, ...unlisted]) {
    const [exclusion] = missingExclusions([formatter], codeBase.dir, codeBase.installedFiles)
    const rewritten = await rewrittenBy(formatter, edited, codeBase, exclusion !== undefined)
    const first = rewritten.find((file) => file.endsWith('.hbs')) ?? rewritten[0]
    if (first === undefined) continue
    const others = rewritten.length > 1 ? ` and ${counted(rewritten.length - 1, 'other')}` : ''
    const restore = `git restore ${TEMPLATE_COPY}, or with ns generate -t TEMPLATE --force --only ${TEMPLATE_COPY}`
    const exclude = exclusion ? describe(exclusion) : `let ${formatter.name} use its ignore file`
    throw new StopError(
      `${formatter.name} has rewritten this file${others} in the copy of the template, which ns will not apply.`,
      `${TEMPLATE_COPY}/${first}`,
      `Restore the copy with ${restore}. To exclude it, ${exclude}.`,
    )
  }
}

/**
 * A rewritten file is as the formatter leaves it. So is a tidy author's edit, but that has other words. Only Handlebars,
 * which Prettier takes for HTML and leaves with no final line end, is ruined even where an author edited it too.
 * The loss of that line end also tells where Prettier is not installed, or would change its own output again.
 */
async function rewrittenBy(
  formatter: Formatter,
  edited: string[],
  codeBase: OpenCodeBase,
  isReached: boolean,
): Promise<string[]> {
  const suspects = edited.flatMap((file) => {
    const [entry, locked] = [codeBase.installedFiles.get(file), codeBase.locks[0]?.templateFiles.get(file)]
    if (!entry || entry.link) return []
    const {text} = decode(entry.bytes)
    const [was, is] = [locked?.words, hashOfWords(entry)]
    const hasSameWords = was !== undefined && was.replace('.', '') === is?.replace('.', '')
    const isHandlebars = file.endsWith('.hbs')
    const isSuspect = isHandlebars
      ? formatter.name === 'Prettier' && !text.endsWith('\n') && (hasSameWords || isReached)
      : hasSameWords && isReached
    return isSuspect ? {file, path: `${TEMPLATE_COPY}/${file}`, text, hasLostEnd: isHandlebars && was === `${is}.`} : []
  })
  // The formatter would load a configuration that lies in the copy.
  const isUnsafe = (): boolean =>
    codeBase.locks.some(({template}) => template.untrusted) &&
    [...codeBase.installedFiles].some(([file, entry]) => isProgramFile(file, entry))
  const replies = suspects.length === 0 || isUnsafe() ? [] : await formatter.format?.(suspects, {ignoresNothing: true})
  const isRewritten = ({text, hasLostEnd}: (typeof suspects)[number], index: number): boolean => {
    const reply = replies?.[index]
    return hasLostEnd || (reply !== undefined && 'text' in reply && reply.text === text)
  }
  return suspects.filter(isRewritten).map(({file}) => file)
}
