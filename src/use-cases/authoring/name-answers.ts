import type {Carrying} from '../../authoring/carry/carrying'
import {laterSetting} from '../../codebase/later-settings'
import type {Settings} from '../../codebase/settings-schema'
import {entriesOf, isData, isList, type Data} from '../../common/data'
import {occurrencesOf} from '../../render/name/find-name'

const SHORTEST = 3

/** An answer may be private to its project, so each one that a carried line brings into the template is named. */
export function nameAnswersIn(settings: Settings, {checkout, notices}: Carrying): Carrying['onCarried'] {
  const {general, codeName, appName} = settings
  const slugs = entriesOf(settings.static).flatMap(([type, instances]) =>
    entriesOf(instances).map(([key, one]): [string, unknown] => [
      `static.${type}.${key}`,
      {slug: one?.slug ?? key, specs: one?.specs},
    ]),
  )
  const all = textsIn(
    {general, codeName, appName, replace: laterSetting(settings, 'replace'), ...Object.fromEntries(slugs)},
    [],
  )
  return ({path, source, old, text}) => {
    const count = (value: string, lines: string): number =>
      lines.includes(value) ? Math.max(occurrencesOf(value, lines).length, Number(value.length > 5)) : 0
    const found = all.filter(({value}) => count(value, text) > count(value, old))
    // One value under two keys is one answer.
    for (const {key, value} of found.filter(
      (one, at) => found.findIndex((other) => other.value === one.value) === at,
    )) {
      const message = `A line from ${path} has the answer ${key} (${JSON.stringify(value)}) as plain text. Every project will get that text. If that is wrong, change it before you commit.`
      notices.push({path: checkout.placeOf(source), message})
    }
  }
}

function textsIn(value: unknown, path: string[]): {key: string; value: string}[] {
  if (isData(value) || isList(value)) {
    return entriesOf(value as Data).flatMap(([key, inner]) => textsIn(inner, [...path, key]))
  }
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : ''
  return text.length >= SHORTEST ? [{key: path.join('.'), value: text}] : []
}
