import micromatch from 'micromatch'
import type {DataPath} from '../../common/data'
import {isWithin, matchPaths, type PathTest} from '../../common/paths'
import {conditionOf, type Condition} from '../../template/condition'
import type {Config} from '../../template/config-schema'
import {fileRulesOf} from '../../template/read-config'
import {readBoolean} from '../../template/specs/specs'

/** An entry of `files` in config.yml. */
export interface Rule {
  pattern: string
  matches: PathTest
  condition?: Condition
  /** `to` takes the place of `from`: the file or the folder, or what a glob has before its first wildcard. */
  move?: {from: string; to: string; path: DataPath}
}

/** `paths` are those under `standard/`. A key that is one of them is no glob, even `app/[slug]`. */
export function rulesFor(config: Config, paths: readonly string[]): Rule[] {
  return fileRulesOf(config).map(([pattern, rule]) => {
    const plain = pattern.replace(/^(?:\.?\/)+|\/+$/g, '')
    const isInside: PathTest = (path) => isWithin(path, plain)
    const isLiteral = paths.some(isInside)
    const from = isLiteral ? plain : micromatch.scan(plain, {unescape: true}).base
    return {
      pattern,
      matches: isLiteral ? isInside : matchPaths([plain]),
      condition: conditionOf(rule, ['files', pattern]),
      move: typeof rule.to === 'string' ? {from, to: rule.to, path: ['files', pattern, 'to']} : undefined,
    }
  })
}

/** Of several moves, the one that names the most of the path counts. */
export function moveOf(rules: readonly Rule[]): Rule['move'] {
  return rules
    .flatMap(({move}) => move ?? [])
    .reduce<Rule['move']>((best, move) => (best && best.from.length > move.from.length ? best : move), undefined)
}

/**
 * The rules for the files of each of a code base's templates, by its folder. They know nothing of each other, so a rule
 * reaches into an earlier one only to drop a file that it names.
 */
export function rulesOfMembers(configs: ReadonlyMap<string, Config>, paths: readonly string[]): Map<string, Rule[]> {
  const all = [...configs].map(([folder, config]) => [folder, rulesFor(config, paths)] as const)
  const drops = ({pattern, condition}: Rule): boolean =>
    paths.includes(pattern) && readBoolean(String(condition?.expression)) === false
  return new Map(
    all.map(([folder, rules], index) => [
      folder,
      [...rules, ...all.slice(index + 1).flatMap(([, later]) => later.filter(drops))],
    ]),
  )
}
