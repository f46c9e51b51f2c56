import {load} from 'js-yaml'
import {type DiskView, entryOf} from '../codebase/disk-view'
import {asText, entriesOf, isData, once, own, valueAt} from '../common/data'
import {lineAt} from '../common/encoding'
import {isTextEntry, textOfEntry} from '../common/entry'
import type {PathTest} from '../common/paths'
import type {Notice} from '../common/report'
import {keysOf} from '../merge/lines/find-hunks'
import {declaredNames, usedNames} from '../merge/syntax/declared-names'
import {languageOf} from '../merge/syntax/languages'
import {readLines} from '../merge/syntax/read-lines'
import type {GeneratedFile} from '../render/generated-file'
import {lineFinder} from '../yaml/line-of-path'
import {findImports} from './find-imports'
import type {Plan} from './plan'

/** A generated file before and after a run. */
interface Passage {
  from: string
  path: string
  before: string
  after: string
}

/** Names each place where one side's lines use something that the other side took away. */
export function findLostUses({writes, changes}: Plan, generated: readonly GeneratedFile[], disk: DiskView): Notice[] {
  const byPath = new Map(writes.map((write) => [write.path, write]))
  const origins = new Map(changes.map(({path: file, from = file}) => [file, from]))
  const removes = changes.some(({action}) => action === 'delete' || action === 'move')
  const existed = (file: string): boolean => disk(file).kind === 'entry'
  // The template imports a file by its own path, though the user moved it, deleted it or does not get it.
  const given = once(() => new Set(generated.map(({path: file, movedFrom = file}) => movedFrom)))
  const exists = (file: string): boolean => (byPath.has(file) ? byPath.get(file)?.after !== undefined : existed(file))
  const lacksSome = once(() => [...given()].some((file) => !exists(file)))

  return generated.flatMap(({path: file, text}) => {
    if (!removes && !byPath.get(file)?.before && !(byPath.has(file) && lacksSome())) return []
    const from = origins.get(file) ?? file
    const earlier = byPath.get(from)?.before ?? entryOf(disk(from))
    const [before = '', after] = [earlier, byPath.get(file)?.after ?? earlier].map((entry) =>
      entry && isTextEntry(entry) ? textOfEntry(entry) : '',
    )
    if (!after) return []
    const passage = {from, path: file, before, after}
    const wasThere = (target: string, line: string): boolean =>
      existed(target) || (given().has(target) && !before.includes(line))
    const isChanged = before !== '' && before !== after && after !== text
    return [
      ...(isChanged ? [...lostNames(passage, text), ...lostJobs(passage)] : []),
      ...(removes || (before !== after && lacksSome()) ? lostFiles(passage, wasThere, exists) : []),
    ]
  })
}

function lostNames({path: file, before, after}: Passage, template: string): Notice[] {
  const language = languageOf(file, after)
  if (language.format || language.blocks === 'none' || language.parser === 'xml') return []
  const kept = declaredNames(after, language)
  const missingOf = (text: string): Set<string> =>
    new Set([...declaredNames(text, language)].filter((name) => !kept.has(name)))
  const [lost, removed] = [missingOf(before), missingOf(template)]
  if (lost.size + removed.size === 0) return []
  const [given, had] = [template, before].map((text) => new Set(keysOf(readLines(text, language))))
  return readLines(after, language).flatMap((line, index) => {
    const isUsers = !given?.has(line.key)
    return (isUsers || !had?.has(line.key) ? usedNames(line) : [])
      .filter((name) => (isUsers ? lost : removed).delete(name))
      .map((name) => ({
        path: file,
        line: index + 1,
        message: isUsers
          ? `Your code uses ${name}, which the template no longer imports or declares here.`
          : `A new line of the template uses ${name}, whose import or declaration you removed.`,
      }))
  })
}

/** Of a GitHub workflow or a GitLab pipeline. */
function lostJobs({path: file, before, after}: Passage): Notice[] {
  if (!/\.ya?ml$/.test(file) || !after.includes('needs')) return []
  const [had = {}, jobs = {}] = [before, after].map((text) => {
    try {
      const data = load(text)
      return [valueAt(data, ['jobs']), data].find(isData)
    } catch {
      return undefined
    }
  })
  return entriesOf(jobs).flatMap(([name, job]) =>
    [valueAt(job, ['needs']) ?? []]
      .flat()
      .map((need) => asText(valueAt(need, ['job']) ?? need))
      .filter((need) => own(had, need) !== undefined && own(jobs, need) === undefined)
      .map((need) => ({
        path: file,
        line: lineFinder(after)([...(/^["']?jobs\b/m.test(after) ? ['jobs'] : []), name, 'needs']),
        message: `The job "${name}" needs "${need}", which the template no longer has.`,
      })),
  )
}

function lostFiles(
  {from, path: file, after}: Passage,
  wasThere: (target: string, line: string) => boolean,
  exists: PathTest,
): Notice[] {
  return findImports(after, file).flatMap(({text, offset, candidatesFrom}) => {
    const target = candidatesFrom(from).find((candidate) => wasThere(candidate, text))
    // A package is no stand-in for a module that was in it.
    const standIns = candidatesFrom(file).filter(
      (other) => !other.endsWith('__init__.py') || target?.endsWith('__init__.py'),
    )
    if (target === undefined || standIns.some(exists)) return []
    return {
      path: file,
      line: lineAt(after, offset),
      message: `This file imports ${target}, which will not be there after this run.`,
    }
  })
}
