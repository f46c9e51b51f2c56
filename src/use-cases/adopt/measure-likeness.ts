import {isDeepStrictEqual} from 'node:util'
import {entryOf} from '../../codebase/disk-view'
import {viewDisk} from '../../codebase/view-disk'
import {countOf, valueAt} from '../../common/data'
import {decode} from '../../common/encoding'
import {digest} from '../../common/entry'
import {isWithin, META} from '../../common/paths'
import {isText, type Lock} from '../../lock/lock'
import {pathOfKey} from '../../merge/package/package-keys'
import {packageJsonOf} from '../../pipeline/open/baseline'

/**
 * How like a project is to what one version gives: the words that it has of that, less those that it lacks. Words,
 * since a formatter changes lines. An absent file counts as one word, as people delete the samples of any version.
 */
export function measureLikeness({files, rendered, packageKeys}: Lock, codeDir: string): number {
  const disk = viewDisk(codeDir)
  const ofFiles = files
    .filter(({path}) => !isWithin(path, META))
    .map((file) => {
      const mine = entryOf(disk(file.path))
      if (!mine) return -1
      if (!isText(file)) return digest(mine.bytes) === file.hash ? 1 : -1
      const present = countOf(wordsOf(decode(mine.bytes).text))
      const given = countOf(wordsOf(rendered?.get(file.hash) ?? ''))
      return sum([...given].map(([word, count]) => 2 * Math.min(count, present.get(word) ?? 0) - count))
    })
  const data = packageJsonOf(codeDir)
  const ofKeys = [...packageKeys.template].map(([key, value]) =>
    isDeepStrictEqual(valueAt(data, pathOfKey(key)), value) ? 1 : -1,
  )
  return sum([...ofFiles, ...ofKeys])
}

/** Each with the one before it, so that order counts. The project has no markers. */
function wordsOf(text: string): string[] {
  const words =
    text.replace(/ns__(?:file .*|(?:custom|start|end)_\w+ \S+)/g, '').match(/[\p{L}\p{N}_]+|[^\s"'`;,()#/*]/gu) ?? []
  return words.map((word, index) => `${words[index - 1] ?? ''} ${word}`)
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0)
}
