import path from 'node:path'
import type SemVer from 'semver/classes/semver'
import coerce from 'semver/functions/coerce'
import {textOfEntry} from '../../common/entry'
import {listFiles, readEntry} from '../../disk/read-disk'

const CHANGELOG = /^(?:changelog|changes|history|releases)(?:\.(?:md|markdown|txt))?$/i
const HEADING = /^(#{1,6})[ \t]+(?:\D*?[\s[@/(])?(v?\d+(?:\.\d+){0,2}(?:-[a-z][\w.]*)?)(?![\w.-]*\w)/i

/** The text of the first of these folders that has a changelog. */
export function findChangelog(dirs: readonly string[]): string | undefined {
  for (const dir of dirs) {
    const [file] = listFiles(dir, (_path, isFolder, name) => isFolder || !CHANGELOG.test(name))
    const entry = file === undefined ? undefined : readEntry(path.join(dir, file))
    if (entry && !entry.link) return textOfEntry(entry)
  }
  return undefined
}

/** The entries after one version, up to and with another, each under its heading. */
export function entriesBetween(changelog: string, older: SemVer, newer: SemVer): string {
  let [isWanted, isCode, depth] = [false, false, Infinity]
  const lines = changelog
    .replace(/^(.*\d.*)\n(?:={3,}|-{3,})$/gm, '## $1')
    .split('\n')
    .filter((line) => {
      if (/^\s*(?:```|~~~)/.test(line)) isCode = !isCode
      const level = isCode ? 0 : (/^#+(?=\s)/.exec(line)?.[0].length ?? 0)
      const named = level > 0 ? HEADING.exec(line)?.[2] : undefined
      // Below an entry's heading, only a full version starts another: `### 3 fixes` does not.
      const version = level <= depth || named?.includes('.') ? coerce(named, {includePrerelease: true}) : null
      if (version) [isWanted, depth] = [version.compare(older) > 0 && version.compare(newer) <= 0, level]
      else if (level > 0 && level <= depth && depth < Infinity) isWanted = false
      return isWanted
    })
  return lines.join('\n').trim()
}
