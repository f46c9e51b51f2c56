import {isDeepStrictEqual} from 'node:util'
import type {Data} from '../common/data'
import {decode, encode, withLastLineEnded} from '../common/encoding'
import {fileEntry, isExecutable, isTextEntry, sameBytes, textOfEntry, type Entry, type Tree} from '../common/entry'
import {PACKAGE_FILE, type PathTest} from '../common/paths'
import {withoutMarkerLines} from '../markers/scan-markers'
import {parseJsonObject} from '../merge/data/json-text'
import {readSides} from '../merge/regions/read-sides'
import {languageOf} from '../merge/syntax/languages'
import {entryOfGenerated, type GeneratedFile} from '../render/generated-file'
import {withEditsOnly} from './carry/edited-text'

export interface Differences {
  onlyInModel: string[]
  onlyInOutput: string[]
  differing: {path: string; output: Entry; model: Entry}[]
}

export interface Output {
  files: readonly GeneratedFile[]
  packageJson?: Data
  /** Gives a file as the model's formatter would have it. */
  format: (path: string, entry: Entry) => Promise<Entry | undefined>
}

type Pair = {output: Entry; model: Entry}

export async function compareToModel(
  {files, packageJson, format}: Output,
  model: Tree,
  isIgnored: PathTest,
): Promise<Differences> {
  const outputs = new Map(files.map((file) => [file.path, entryOfGenerated(file)]))
  if (packageJson) outputs.set(PACKAGE_FILE, fileEntry(Buffer.from(`${JSON.stringify(packageJson, undefined, 2)}\n`)))
  const compared = [...outputs].filter(([path]) => !isIgnored(path))
  const differing: Differences['differing'] = []
  for (const [path, output] of compared) {
    const entry = model.get(path)
    if (
      !entry ||
      (path === PACKAGE_FILE && isDeepStrictEqual(parseJsonObject(decode(entry.bytes).text), {data: packageJson}))
    ) {
      continue
    }
    let pair = inSubstance(path, {output, model: entry})
    if (!isSame(pair)) pair = inSubstance(path, {output: (await format(path, output)) ?? output, model: entry})
    if (!isSame(pair)) differing.push({path, ...pair})
  }
  return {
    onlyInModel: [...model.keys()].filter((path) => !outputs.has(path)),
    onlyInOutput: compared.map(([path]) => path).filter((path) => !model.has(path)),
    differing,
  }
}

function isSame({output, model}: Pair): boolean {
  return sameBytes(output, model) && isExecutable(output) === isExecutable(model)
}

/** Both without their markers, and the model's file laid out as the output wherever the two say the same. */
function inSubstance(path: string, {output, model}: Pair): Pair {
  if (sameBytes(output, model) || !isTextEntry(output) || !isTextEntry(model)) return {output, model}
  const [old = '', mine = ''] = [output, model].map((entry) =>
    withoutMarkerLines(withLastLineEnded(textOfEntry(entry))),
  )
  const language = languageOf(path, old)
  const sides = readSides({old, mine, next: old}, {language, syntax: {plain: true}})
  return {
    output: {...output, bytes: encode(old, 'utf8')},
    model: {...model, bytes: encode(withEditsOnly(old, mine, sides, language), 'utf8')},
  }
}
