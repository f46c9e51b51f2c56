import type {DataPath} from '../common/data'
import {fitting} from '../yaml/shapes'
import {condition} from './config-schema'

/** A `when`, and where the config has it. */
export interface Condition {
  expression: boolean | string
  path: DataPath
}

export function conditionOf(holder: {when?: unknown} | null | undefined, path: DataPath): Condition | undefined {
  const expression = fitting(condition, holder?.when)
  return expression === undefined ? undefined : {expression, path: [...path, 'when']}
}
