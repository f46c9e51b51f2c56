import {entriesOf, own} from '../../common/data'
import type {Finding} from '../../common/report'
import {findSections} from '../../markers/find-sections'
import {parseText} from '../../markers/parse-text'
import {unusualOf} from '../../markers/scan-markers'
import {pendingRenames} from '../../merge/regions/apply-renames'
import {matchFiles} from '../../plan/files/match-files'
import {rulesOf} from '../../plan/rules'
import type {GeneratedFile} from '../../render/generated-file'
import type {Renderer} from '../../render/handlebars/create-renderer'
import {listSources} from '../../render/list-sources'
import type {Rendering} from '../../render/prepare-render'
import {renderFiles} from '../../render/render-files'
import {answerRenamesOf} from '../../template/read-config'
import {CONFIG_FILE, type Template} from '../../template/template'
import {lineOfPath} from '../../yaml/line-of-path'

// What an upgrade from an old version of a template would take from its users.

export interface Break extends Finding {
  /** The region or section that it is about. */
  marker?: string
}

function orphaned(path: string, message: string, remedy: string): Break {
  return {kind: 'orphaned', path, line: 1, message, remedy}
}

/** Answers and static types that the new config has no place for. */
export function breaksInConfig(old: Template, next: Template): Break[] {
  const [before, after] = [old.config.data, next.config.data]
  const renames = answerRenamesOf(after)
  const isKept = (name: string | undefined, steps = renames.size): boolean =>
    name !== undefined &&
    (own(after.general, name) !== undefined || (steps > 0 && isKept(renames.get(name), steps - 1)))
  const at = (key: string, found: Break): Break => ({...found, line: lineOfPath(next.config.text, [key])})
  return [
    ...Object.keys(before.general ?? {})
      .filter((name) => !isKept(name))
      .map((name) =>
        at(
          'general',
          orphaned(
            CONFIG_FILE,
            `The question "${name}" is gone, so the answers that projects gave would be ignored.`,
            `If it has a new name, add under renames: answers: {${name}: NEW}`,
          ),
        ),
      ),
    ...entriesOf(before.static)
      .filter(([type, definition]) => definition?.files && own(after.static, type) === undefined)
      .map(([type]) =>
        at(
          'static',
          orphaned(
            CONFIG_FILE,
            `The static type "${type}" is gone, so settings that list it are an error.`,
            'Keep it.',
          ),
        ),
      ),
  ]
}

export function requiredQuestion({config}: Template, name: string): Break {
  return {
    kind: 'missing',
    path: CONFIG_FILE,
    line: lineOfPath(config.text, ['general', name]),
    message: `The new question "${name}" is required and has no default, so an upgrade with no terminal fails.`,
    remedy: 'Give it a default.',
  }
}

function placesIn({text, delimiters, kind}: GeneratedFile): Record<'region' | 'section', Set<string>> {
  const {atoms} = parseText(text, {plain: kind !== 'text', unusual: unusualOf(delimiters)})
  const sections = findSections(atoms).filter(({end}) => end !== undefined)
  const namesOf = (named: readonly {name: string}[]): Set<string> => new Set(named.map(({name}) => name))
  return {region: namesOf(atoms.filter((atom) => atom.kind === 'region')), section: namesOf(sections)}
}

function markerIsGone(source: string, what: string, marker: string, path?: string): Break {
  const message = `The ${what} "${marker}"${path ? ` of ${path}` : ''} is gone, so code in it would stop the upgrade.`
  return {...orphaned(source, message, `If it has a new name, add under renames: regions: {${marker}: NEW}`), marker}
}

/** Pairs the files and their markers as an upgrade does. Each break is keyed by what the author has to mend. */
export function breaksInOutput(old: Rendering, next: Rendering): [key: string, found: Break][] {
  const jobs = old.listJobs()
  const sourceOf = new Map(jobs.map(({id, source}) => [id, source]))
  const rules = rulesOf(next.renderer.template.config.data, {})
  const {isWriteOnce} = rulesOf(old.renderer.template.config.data, {})
  const oldFiles = renderFiles(old, jobs).filter(({path}) => !isWriteOnce(path) && !rules.isWriteOnce(path))
  const {oldOf, dropped} = matchFiles(renderFiles(next, next.listJobs()), oldFiles, rules.fileRenames)

  const files = dropped.flatMap((file): [string, Break][] => {
    const {region, section} = placesIn(file)
    const source = sourceOf.get(file.id) ?? file.path
    const message = `${file.path} is no longer generated, so code in ${[...region, ...section].join(', ')} would be left behind.`
    const remedy = `If it has a new path, add under renames: files: {${file.path}: NEW}`
    return region.size + section.size === 0 ? [] : [[source, orphaned(source, message, remedy)]]
  })
  const markers = [...oldOf].flatMap(([file, before]) => {
    const source = sourceOf.get(before.id) ?? before.path
    const kept = placesIn(file)
    return entriesOf(placesIn(before)).flatMap(([what, names]) => {
      const now = kept[what as keyof typeof kept]
      const renamed = pendingRenames(rules.regionRenames, names, now)
      return [...names]
        .filter((name) => !now.has(name) && !renamed.has(name))
        .map((name): [string, Break] => [`${source} ${what} ${name}`, markerIsGone(source, what, name, before.path)])
    })
  })
  return [...files, ...markers]
}

/** Names that stand in no source any more. This sees into branches that no settings were found for. */
export function breaksInSources(old: Renderer, next: Renderer, known: readonly Break[]): Break[] {
  const markersOf = ({template, sourceOf}: Renderer): [file: string, name: string][] =>
    listSources(template)
      .filter((file) => template.files.has(file))
      .flatMap((file) => [...new Set(sourceOf(file).markers)].map((name): [string, string] => [file, name]))
  const texts = [...next.template.files.values()].map(({bytes}) => bytes)
  const isNamed = (name: string): boolean =>
    markersOf(next).some(([, kept]) => kept === name) ||
    own(next.template.config.data.renames?.regions, name) !== undefined ||
    texts.some((bytes) => ['custom_start', 'start_section'].some((tag) => bytes.includes(`ns__${tag} ${name}`)))
  const isKnown = (file: string, name: string): boolean =>
    known.some(({marker, path}) => marker === name || (marker === undefined && path === file))
  return markersOf(old)
    .filter(([file, name]) => !isKnown(file, name) && !isNamed(name))
    .map(([file, name]) => markerIsGone(file, 'region or section', name))
}
