import type {Finding, Notice} from '../../common/report'
import type {Replacement} from '../to-handlebars'
import type {Answers, Checkout} from './checkout'

/** One run that carries changes into a checkout. */
export interface Carrying {
  checkout: Checkout
  /** Finds the places of a new text that are to become expressions. */
  findValues: (text: string, path: string) => Replacement[]
  /** The changes that were not made. */
  findings: Finding[]
  notices: Notice[]
  /** Hears of each text that goes into a source, and of the one that it replaces. */
  onCarried?: (change: {path: string; source: string; old: string; text: string}) => void
}

/** One change to carry: what became of the output at `path`, which the checkout gives with these answers. */
export interface Subject {
  path: string
  answers: Answers
}

export const BY_HAND = 'Make the change by hand, if the template should have it.'

/** Lists a change at its place in a source. */
export function list(
  {checkout, findings}: Carrying,
  {source, line = 1, diff}: {source: string; line?: number; diff?: string},
  message: string,
): void {
  findings.push({kind: 'conflict', path: checkout.placeOf(source), line, message, remedy: BY_HAND, diff})
}
