import type {DataPath} from '../common/data'
import {InputError} from '../common/errors'
import type {Draft} from '../use-cases/change-settings'
import {type Choice, choose, confirm} from './prompts'
import {paint, print} from './terminal'

/** An entry of a menu. An action that returns `LEAVE` closes the menu, as when it deleted the menu's subject. */
export type Entry = Choice<() => Promise<unknown>>

export const LEAVE = Symbol('leave')

/** Shows a menu until it is left. A change that would make the settings invalid is explained, and the menu goes on. */
export async function runMenu(
  title: string,
  entriesOf: () => Entry[] | Promise<Entry[]>,
  exit = 'Back',
): Promise<void> {
  for (;;) {
    const action = await choose(title, [...(await entriesOf()), {name: exit, value: () => Promise.resolve(LEAVE)}])
    if ((await explainingErrors(action)) === LEAVE) return
  }
}

export async function explainingErrors<T>(action: () => Promise<T>): Promise<T | undefined> {
  try {
    return await action()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    print([`${paint('red', 'Not changed.')} ${error.message}`])
    return undefined
  }
}

export function deleteEntry(draft: Draft, path: DataPath, what: string): Entry {
  return {
    name: 'Delete',
    value: async () =>
      (await confirm(`Delete ${what}?`, false)) && draft.edit([{path, value: undefined}]).then(() => LEAVE),
  }
}
