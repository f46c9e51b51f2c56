import {type Data, isData} from '../../common/data'
import {parseJsonObject} from '../data/json-text'
import {mapVersions, type Versions} from '../versions'
import {DEPENDENCY_GROUPS} from './dependencies'
import {editJson} from './edit-json'
import {mergePackage} from './merge-package'
import {keysOfPackage} from './package-keys'
import {EMPTY_OFFER, type PackageOffer} from './package-offer'

/**
 * For a package.json below the root: merges the dependencies into the user's version by the root's rules, and takes
 * their changes out of the template's. What is left merges like any JSON.
 */
export function settleDependencies(versions: Versions): {versions: Versions; remarks: string[]} {
  const {old, mine, next} = mapVersions(versions, (text) => parseJsonObject(text.trim() || '{}'))
  if (!('data' in old && 'data' in mine && 'data' in next) || versions.mine.trim() === '') {
    return {versions, remarks: []}
  }
  const isGroup = ([key, value]: [string, unknown]): boolean => DEPENDENCY_GROUPS.includes(key) && isData(value)
  // The other keys are the same in both offers, and are there only to tell where a new group goes.
  const others = Object.fromEntries(
    Object.keys(next.data).map((key) => [key, DEPENDENCY_GROUPS.includes(key) ? {} : 0]),
  )
  const groupsOf = (data: Data): Data => Object.fromEntries(Object.entries(data).filter(isGroup))
  const offerOf = (data: Data): PackageOffer => ({
    ...EMPTY_OFFER,
    template: keysOfPackage({...others, ...groupsOf(data)}),
  })
  const {text, remarks} = mergePackage(versions.mine, offerOf(old.data), offerOf(next.data), '')
  const rest = Object.fromEntries(Object.entries(next.data).filter((entry) => !isGroup(entry)))
  const order = Object.fromEntries([...Object.keys(next.data), ...Object.keys(old.data)].map((key) => [key, undefined]))
  return {
    versions: {...versions, mine: text, next: editJson(versions.next, {...order, ...rest, ...groupsOf(old.data)})},
    remarks,
  }
}
