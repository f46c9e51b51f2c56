import {asText} from '../../common/data'
import {describePlace} from '../../common/errors'
import type {Notice} from '../../common/report'
import {EXCLUSIVE_GROUPS} from '../../merge/package/dependencies'
import {keyOfPath} from '../../merge/package/package-keys'
import type {Rendering} from '../../render/prepare-render'
import {renderPackage} from '../../render/render-package'
import {readLists} from '../../setup/listed-dependencies'
import {placeFinder} from '../../yaml/read-yaml'

/** The entries of mainInstallation and devInstallation that the template's own package.json contradicts. */
export function listWarningsOf(rendering: Rendering): Notice[] {
  const {config} = rendering.renderer.template
  const entries = readLists(config.data, {answers: rendering.settings.data.general ?? {}})
  const keys = entries.length > 0 ? renderPackage(rendering) : undefined
  return entries.flatMap(({name = '', range, at}) => {
    const own = EXCLUSIVE_GROUPS.map((group) => keys?.get(keyOfPath(group, name))).find((value) => value !== undefined)
    if (own === undefined || own === range) return []
    const message = `${name} is listed as "${range}", but the template's package.json has "${asText(own)}", which wins. Remove it from the list.`
    return {path: describePlace(placeFinder(config)(at)), message}
  })
}
