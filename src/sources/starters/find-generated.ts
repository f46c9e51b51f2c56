import micromatch from 'micromatch'
import {decode} from '../../common/encoding'
import type {Tree} from '../../common/entry'
import {ancestorsOf, baseName, isBelow, isPackageLock, PACKAGE_FILE, parentOf, type PathTest} from '../../common/paths'

const OTHER_LOCKS =
  /^(?:go\.sum|(?:flake|pdm|pixi|mix|pubspec|Podfile)\.lock|packages\.lock\.json|gradle\.lockfile|Package\.resolved)$/
const ATTRIBUTE = /^([-!]?)linguist-generated(?:=(.*))?$/

interface Rule {
  matches: PathTest
  isSet: boolean
}

/** For a file that a tool makes, gives its path, or that of the build's folder which it lies in. */
export function findGenerated(files: Tree): (file: string) => string | undefined {
  const rules = [...files]
    .filter(([file]) => baseName(file) === '.gitattributes')
    .sort(([a], [b]) => a.length - b.length)
    .flatMap(([file, {bytes}]) => rulesIn(decode(bytes).text, parentOf(file)))
  const isBuild = (folder: string): boolean =>
    folder === 'dist' || (baseName(folder) === 'dist' && files.has(`${parentOf(folder)}/${PACKAGE_FILE}`))
  return (file) => {
    const isMade = isLockFile(file) || (file !== PACKAGE_FILE && rules.findLast(({matches}) => matches(file))?.isSet)
    return ancestorsOf(file).findLast(isBuild) ?? (isMade ? file : undefined)
  }
}

export function isLockFile(file: string): boolean {
  return isPackageLock(file) || OTHER_LOCKS.test(baseName(file))
}

/** As in git, a pattern with no slash matches a name at any depth, and none matches what is inside a folder. */
function rulesIn(text: string, folder: string): Rule[] {
  return text.split('\n').flatMap((line) => {
    const [, quoted, pattern = quoted, rest = ''] = /^\s*(?:"([^"]+)"|([^#!\s]\S*))\s(.*)/.exec(line) ?? []
    const [found, sign, value] =
      rest
        .split(/\s+/)
        .map((word) => ATTRIBUTE.exec(word))
        .findLast(Boolean) ?? []
    if (!pattern || !found) return []
    const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`
    const isMatch = micromatch.matcher(glob || '/', {dot: true, nobrace: true, noextglob: true})
    const matches: PathTest = (file) =>
      isBelow(file, folder) && isMatch(file.slice(folder === '' ? 0 : folder.length + 1))
    return {matches, isSet: !sign && value !== 'false'}
  })
}
