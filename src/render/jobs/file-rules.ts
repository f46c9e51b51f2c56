import micromatch from 'micromatch'
import type {DataPath} from '../../common/data'
import {isWithin, matchPaths, type PathTest} from '../../common/paths'
import {conditionOf, type Condition} from '../../template/condition'
import type {Config} from '../../template/config-schema'
import {fileRulesOf} from '../../template/read-config'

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
