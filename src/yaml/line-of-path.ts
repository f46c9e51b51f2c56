import {type Event, EVENT_ID, getScalarValue, parseEvents} from 'js-yaml'
import {type DataPath, once} from '../common/data'
import {lineAt} from '../common/encoding'

/** Room for the deepest hierarchy allowed, and far from the end of the stack. */
export const MOST_DEPTH = 400

/** As the last step of a path: the value of the key, in place of the key itself. */
export const VALUE = '\0value'

/** The line of the key at `path`, or of the nearest key above it that the text spells out. */
export function lineOfPath(text: string, path: DataPath): number {
  return lineFinder(text)(path)
}

/** For many paths in one text. */
export function lineFinder(text: string): (path: DataPath) => number {
  const events = once(() => parseEvents(text, {maxDepth: MOST_DEPTH}))
  return (path) => lineIn(text, events(), path)
}

function lineIn(text: string, events: Event[], path: DataPath): number {
  let node = 1
  let offset = 0
  for (const step of path) {
    const child = step === VALUE ? {key: node, value: node} : findChild(text, events, node, String(step))
    if (!child) break
    offset = Math.max(offset, offsetOf(events[child.key]))
    node = child.value
  }
  return lineAt(text, offset)
}

function findChild(
  text: string,
  events: Event[],
  node: number,
  step: string,
): {key: number; value: number} | undefined {
  const {type} = events[node] ?? {}
  if (type !== EVENT_ID.MAPPING && type !== EVENT_ID.SEQUENCE) return undefined
  for (let key = node + 1, position = 0; events[key] && events[key]?.type !== EVENT_ID.POP; position++) {
    const event = events[key]
    const value = type === EVENT_ID.MAPPING ? after(events, key) : key
    const name =
      type === EVENT_ID.SEQUENCE ? String(position) : event?.type === EVENT_ID.SCALAR && getScalarValue(text, event)
    if (name === step) return {key, value}
    key = after(events, value)
  }
  return undefined
}

/** The index of the event that follows a whole node. */
function after(events: Event[], node: number): number {
  let [index, depth] = [node, 0]
  do {
    const type = events[index++]?.type ?? EVENT_ID.POP
    if (type === EVENT_ID.MAPPING || type === EVENT_ID.SEQUENCE) depth++
    if (type === EVENT_ID.POP) depth--
  } while (depth > 0)
  return index
}

function offsetOf(event: Event | undefined): number {
  if (event?.type === EVENT_ID.SCALAR) return event.valueStart
  return event && 'start' in event ? event.start : 0
}
