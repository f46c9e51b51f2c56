import {isDeepStrictEqual} from 'node:util'
import {type KeyChange} from '../../authoring/carry/carry-package'
import {type Carrying} from '../../authoring/carry/carrying'
import {isData, valueAt} from '../../common/data'
import {PACKAGE_FILE} from '../../common/paths'
import {isTemplateValue, keysOfPackage, pathOfKey} from '../../merge/package/package-keys'
import {offered, offeredKeysOf} from '../../merge/package/package-offer'
import {packageJsonOf, type LockedCodeBase} from '../../pipeline/open/baseline'

/** These say which project it is. */
const OWN_KEYS = [
  'name',
  'version',
  'description',
  'author',
  'contributors',
  'repository',
  'homepage',
  'bugs',
  'keywords',
]

/** The keys of package.json that a project has changed, added or removed. `isNamed` is whether `--only` names the file. */
export function changedKeysOf(
  {dir, lock}: LockedCodeBase,
  {isNamed}: {isNamed: boolean},
  {notices}: Carrying,
): KeyChange[] {
  const [offer, data] = [lock.packageKeys, packageJsonOf(dir)]
  const given = offeredKeysOf(offer)
  // A package.json that the template has no part in is a new file.
  if (Object.keys(data).length === 0 || (given.length === 0 && !isNamed)) return []
  return [...new Set([...given, ...keysOfPackage(data).keys()])].flatMap((key) => {
    const [path, old] = [pathOfKey(key), offer.template.get(key)]
    const [next, had] = [valueAt(data, path), offered(offer, key) ?? offer.setup.get(key)]
    const isUnsettled = had === undefined && given.includes(key)
    if (isUnsettled || isTemplateValue(next, had) || (isData(next) && (isData(had) || isDeepStrictEqual(next, {})))) {
      return []
    }
    const isOwn = OWN_KEYS.includes(path[0] ?? '')
    if (isOwn ? old !== undefined : next === undefined && old === undefined) {
      const reason = isOwn ? "is the project's own" : "was removed, but comes from the template's setup"
      notices.push({message: `${path.join('.')} in ${PACKAGE_FILE} ${reason}, and was not carried.`})
      return []
    }
    return isOwn ? [] : [{key, old, next}]
  })
}
