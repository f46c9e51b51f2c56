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
  /** Hears of each text that goes into a source, of the one that it replaces, and of how the source spells it. */
  onCarried?: (change: {path: string; source: string; old: string; text: string; written: string}) => void
}

/** One change to carry: what became of the output at `path`, which the checkout gives with these answers. */
export interface Subject {
  path: string
  answers: Answers
}

const BY_HAND = 'Make the change by hand, if the template should have it.'
const ELSEWHERE = 'Run the command again with a checkout of the template that has this file.'

/** Lists a change at its place in a source. */
export function list(
  {checkout, findings}: Carrying,
  {
    source,
    line = 1,
    diff,
    remedy = checkout.pathOf(source) === undefined ? ELSEWHERE : BY_HAND,
  }: Partial<Finding> & {source: string},
  message: string,
): void {
  findings.push({kind: 'conflict', path: checkout.placeOf(source), line, message, remedy, diff})
}
