import type {Atom} from '../../markers/parse-text'
import {mapVersions, type Versions} from '../versions'
import {isChanged} from './pair-regions'

/** One region, replacement, removed import or marker, in each version that has it. */
export type Slot = Partial<Versions<Atom>>

function spellingOf(atom: Atom | undefined): string | undefined {
  return atom && (atom.open + atom.close).trim()
}

/**
 * What stands in a slot after the merge: the markers as the side that respelt them has them, around the user's code or
 * else the template's default. A default moves along with its marker, to `indent`.
 */
export function fillSlot(slot: Slot, force: boolean, indent?: string): string {
  const {old, mine, next} = slot
  const spellings = mapVersions({old, mine, next}, spellingOf)
  const isRespelt = force || (old !== undefined && spellings.old !== spellings.next)
  const speller = (isRespelt && mine?.kind !== 'removedImport' ? (next ?? mine) : (mine ?? next)) ?? old
  const keepsBody = mine && (!next || isChanged(mine, old) || (!force && old?.body === next.body))
  const body = keepsBody ? mine.body : defaultAt(next ?? old, indent)
  return `${speller?.open}${body}${speller?.close}`.trim()
}

function defaultAt(region: Atom | undefined, indent: string | undefined): string {
  if (!region || indent === undefined || region.joinsPrevious) return region?.body ?? ''
  const own = region.open.slice(0, region.open.search(/\S/))
  const isAligned = (/\n([ \t]*)\S/.exec(region.body)?.[1] ?? own) === own
  return isAligned ? region.body.replace(new RegExp(`\\n${own}(?!\\n)`, 'g'), `\n${indent}`) : region.body
}
