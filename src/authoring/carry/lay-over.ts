import {InputError} from '../../common/errors'
import {shownPath} from '../../disk/native-paths'
import {layersOf, type Layer, type Template} from '../../template/template'
import {Checkout} from './checkout'

/** A code base's layers, with those of the checkout in the place of their earlier versions. */
export function checkoutAmong(installed: Template, given: Template, dir: string): Checkout {
  const layers = [...layersOf(installed)]
  const editable: Layer[] = []
  for (const layer of layersOf(given).toReversed()) {
    const [child] = editable
    const open = layers.filter((one) => !editable.includes(one) && (!child || one.member === child.member))
    const earlier = earlierSelfAmong(open, layer, {isSure: !child && layers.length === 1})
    if (!earlier && !child) {
      throw new InputError('The code base does not use this template. Give a checkout of one that it uses.', {
        file: shownPath(dir),
      })
    }
    const {folder, member} = earlier ?? {folder: `new.layers/${editable.length}`, member: child?.member}
    const placed = {...layer, folder, member}
    if (earlier) layers.splice(layers.indexOf(earlier), 1, placed)
    else layers.splice(layers.indexOf(child as Layer), 0, placed)
    editable.unshift(placed)
  }
  return new Checkout(dir, layers, editable)
}

/** By its name, or else by the files that the two share. */
function earlierSelfAmong(layers: readonly Layer[], layer: Layer, {isSure}: {isSure: boolean}): Layer | undefined {
  const nameOf = ({config}: Layer): unknown => config.data.name ?? undefined
  const outputs = (one: Layer): string[] => [...one.files.keys()].filter((file) => file.includes('/'))
  const likeness = (other: Layer): number => {
    const shared = outputs(other).filter((file) => layer.files.has(file)).length
    const share = shared / Math.max(1, Math.min(outputs(other).length, outputs(layer).length))
    const isNamesake = nameOf(layer) !== undefined && nameOf(other) === nameOf(layer)
    return (
      (isNamesake ? 2 : 0) +
      (share >= 0.5 || (isSure && shared > 0) ? shared / (outputs(other).length + outputs(layer).length) : 0)
    )
  }
  return layers.filter((other) => likeness(other) > 0).sort((a, b) => likeness(b) - likeness(a))[0]
}
