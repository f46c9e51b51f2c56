import {isDeepStrictEqual} from 'node:util'
import type {Data} from '../common/data'
import {decode, isBinary} from '../common/encoding'
import {type Entry, fileEntry, isExecutable, sameBytes, type Tree} from '../common/entry'
import {PACKAGE_FILE, type PathTest} from '../common/paths'
import {unusualOf} from '../markers/scan-markers'
import {parseJsonObject} from '../merge/data/json-text'
import {compareTexts} from '../merge/edits/compare-texts'
import {entryOfGenerated, type GeneratedFile} from '../render/generated-file'

export interface Differences {
  onlyInModel: string[]
  onlyInOutput: string[]
  differing: {path: string; output: Entry; model: Entry}[]
}

export interface Output {
  files: readonly GeneratedFile[]
  packageJson?: Data
}

export function compareToModel({files, packageJson}: Output, model: Tree, isIgnored: PathTest): Differences {
  const outputs = files.map((file) => ({
    path: file.path,
    output: entryOfGenerated(file),
    isSame: (entry: Entry) => isSameFile(file, entry),
  }))
  if (packageJson) {
    const output = fileEntry(Buffer.from(`${JSON.stringify(packageJson, undefined, 2)}\n`))
    const isSame = (entry: Entry): boolean =>
      isDeepStrictEqual(parseJsonObject(decode(entry.bytes).text), {data: packageJson})
    outputs.push({path: PACKAGE_FILE, output, isSame})
  }
  const generated = new Set(outputs.map(({path}) => path))
  const compared = outputs.filter(({path}) => !isIgnored(path))
  return {
    onlyInModel: [...model.keys()].filter((path) => !generated.has(path)),
    onlyInOutput: compared.map(({path}) => path).filter((path) => !model.has(path)),
    differing: compared.flatMap(({path, output, isSame}) => {
      const entry = model.get(path)
      return entry && !isSame(entry) ? [{path, output, model: entry}] : []
    }),
  }
}

function isSameFile(file: GeneratedFile, model: Entry): boolean {
  const output = entryOfGenerated(file)
  if (isExecutable(output) !== isExecutable(model)) return false
  if (sameBytes(output, model)) return true
  if ([output, model].some(({link, bytes}) => link || isBinary(bytes))) return false
  const syntax = {plain: file.kind === 'plain', unusual: unusualOf(file.delimiters)}
  return compareTexts(file.text, decode(model.bytes).text, file.path, syntax).distance === 0
}
