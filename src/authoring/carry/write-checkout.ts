import fs from 'node:fs'
import path from 'node:path'
import {compareText} from '../../common/data'
import {sameBytes} from '../../common/entry'
import {InputError} from '../../common/errors'
import {ancestorsOf} from '../../common/paths'
import type {Change} from '../../common/report'
import {shownPath} from '../../disk/native-paths'
import {statOf} from '../../disk/read-disk'
import {unifiedDiff} from '../../plan/add-diffs'
import {replaceFile, writeNewFiles} from '../write-files'
import type {Checkout} from './checkout'

/** Writes what was carried into the checkout. A dry run gives the diffs in its place. */
export function writeCheckout(checkout: Checkout, {dryRun = false}: {dryRun?: boolean}): Change[] {
  const {dir} = checkout
  const writes = [...checkout.changes]
    .map(([source, after]) => ({file: checkout.pathOf(source) as string, before: checkout.original(source), after}))
    .filter(({before, after}) => !sameBytes(before, after) || before?.mode !== after?.mode)
    .sort((a, b) => compareText(a.file, b.file))
  for (const {file, before} of writes) {
    const isObstacle = (step: string): boolean =>
      step === file
        ? !before && statOf(path.join(dir, step)) !== undefined
        : statOf(path.join(dir, step))?.isDirectory() === false
    const obstacle = [...ancestorsOf(file), file].find(isObstacle)
    if (obstacle === undefined) continue
    throw new InputError(`This is in the way of ${file}, so nothing was written. Move it away.`, {
      file: shownPath(path.join(dir, obstacle)),
    })
  }
  for (const {file, before, after} of dryRun ? [] : writes) {
    const target = path.join(dir, file)
    if (before && after && !before.link && !after.link) replaceFile(target, after.bytes, after.mode)
    else {
      if (before) fs.rmSync(target)
      if (after) writeNewFiles(dir, [[file, after]])
    }
  }
  return writes.map(({file, before, after}) => ({
    action: before ? (after ? 'update' : 'delete') : 'create',
    path: file,
    ...(dryRun && {diff: unifiedDiff([`a/${file}`, before], [`b/${file}`, after])}),
  }))
}
