import type {Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {isInToolFolder} from '../common/paths'
import {relativeWithin, shownPath} from '../disk/native-paths'
import {readTree} from '../disk/read-disk'
import {readYaml} from '../yaml/read-yaml'
import {checkShape} from '../yaml/shapes'
import {configSchema} from './config-schema'
import {readDefaults} from './specs/read-by-spec'
import {CONFIG_FILE, findFile, labelOf, type Template} from './template'

/** All files of a template. `codeDir` is left out, should it lie inside. */
export function readTemplateFiles(dir: string, codeDir?: string): Tree {
  const nested = codeDir && relativeWithin(dir, codeDir)
  return readTree(dir, (file) => isInToolFolder(file) || file === nested)
}

export function loadTemplate(dir: string, files: Tree = readTemplateFiles(dir), label = shownPath(dir)): Template {
  const source = {label, files}
  const config = findFile(source, CONFIG_FILE)
  if (!config) throw new InputError(`A template needs a ${CONFIG_FILE}, and this one has none.`, {file: label})
  const written = checkShape(readYaml(config.bytes, labelOf(source, CONFIG_FILE)), configSchema)
  return {dir, label, files, config: readDefaults(written).config}
}
