/* eslint-disable @typescript-eslint/no-require-imports -- A run with nothing to change loads neither library. */
import type * as Zlib from 'node:zlib'
import type * as Fflate from 'fflate'
import {LIMITS} from '../common/limits'

// Node's own deflate differs between its versions and between processors, so one pinned library packs. JSON keeps the
// bytes that are no UTF-8.

export function packText(text: string): string {
  const {deflateSync} = require('fflate') as typeof Fflate
  return Buffer.from(deflateSync(Buffer.from(JSON.stringify(text)))).toString('base64')
}

/** Gives nothing for a damaged text. */
export function unpackText(packed: string): string | undefined {
  const {inflateRawSync} = require('node:zlib') as typeof Zlib
  try {
    // An escape is at most six bytes long.
    const json = inflateRawSync(Buffer.from(packed, 'base64'), {maxOutputLength: 6 * LIMITS.renderedBytes})
    const text: unknown = JSON.parse(json.toString())
    return typeof text === 'string' ? text : undefined
  } catch {
    return undefined
  }
}
