import type {Placement} from '../authoring/place-model-file'
import type {FileDiffs} from '../use-cases/authoring/file-diffs'
import {explainingErrors} from './menus'
import {askText, choose} from './prompts'
import {paint, paintDiff, print} from './terminal'

const MOST_DIFF_LINES = 40

export function isEmpty({onlyInModel, onlyInOutput, differing}: FileDiffs): boolean {
  return onlyInModel.length + onlyInOutput.length + differing.length === 0
}

export function printFileDiffs(diffs: FileDiffs, {full = false}: {full?: boolean}): void {
  if (isEmpty(diffs)) return print([paint('green', "The template's output matches the model.")])
  const group = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [paint('bold', title), ...lines, ''] : []
  const shorten = (lines: string[]): string[] =>
    lines.length > MOST_DIFF_LINES && !full
      ? [
          ...lines.slice(0, MOST_DIFF_LINES),
          `    … and ${lines.length - MOST_DIFF_LINES} more lines; --full shows them`,
        ]
      : lines
  print([
    ...group(
      'not being generated (only in the model)',
      diffs.onlyInModel.map((file) => `  ${file}`),
    ),
    ...group(
      'new added (only in the output)',
      diffs.onlyInOutput.map((file) => `  ${file}`),
    ),
    ...group(
      'differ',
      diffs.differing.flatMap(({path, diff}) => [`  ${path}`, ...shorten(paintDiff(diff, '    '))]),
    ),
  ])
}

/** Offers the choices for each file that only the model has. Returns whether anything was changed. */
export async function offerPlacements(
  files: readonly string[],
  place: (file: string, placement: Placement) => Promise<void>,
): Promise<boolean> {
  let hasChanged = false
  for (const file of files) {
    let isSettled: boolean | undefined
    while (!isSettled) {
      const as = await choose<Placement['as'] | 'rest' | 'skip'>(`${file} is only in the model`, [
        {name: 'Add it as a standard file', value: 'standard'},
        {name: 'Make it a static type', value: 'static'},
        {name: 'Put it on the ignore list', value: 'ignored'},
        {name: 'Move it to the custom directory', value: 'custom'},
        {name: 'Skip it', value: 'skip'},
        {name: 'Skip all the rest', value: 'rest'},
      ])
      if (as === 'rest') return hasChanged
      if (as === 'skip') break
      isSettled = await explainingErrors(async () => {
        const problemOf = (name: string): string | undefined =>
          /^[a-z][\w-]*$/i.test(name) ? undefined : 'use one word, such as command'
        await place(
          file,
          as === 'static' ? {as, type: await askText('Name of the static type', undefined, problemOf)} : {as},
        )
        return true
      })
      hasChanged ||= isSettled === true
    }
  }
  return hasChanged
}
