import path from 'node:path'
import {load} from 'js-yaml'
import {parse} from 'jsonc-parser'
import {isData, valueAt} from '../common/data'
import {decode} from '../common/encoding'
import {contentHash, type Entry, type Tree} from '../common/entry'
import {baseName} from '../common/paths'
import type {Job} from '../render/jobs/job'
import {standardJobs} from '../render/jobs/standard-jobs'
import type {Layer} from '../template/template'

// The files of a project that ns itself would load or start, by way of a formatter.

const PROGRAM =
  /(?:^|\/)(?:node_modules(?:\/|$)|\.pnp\.[^/]*$|\.yarn\/(?:cache|unplugged)|(?:\.prettierrc|prettier\.config)\.[cm]?[jt]s$)/i
const DATA_CONFIG = /^(?:\.prettierrc(?:\.\w+)?|\.?(?:biome|dprint)\.jsonc?)$/i
const MANIFEST = /^package\.(?:json|yaml)$/i
// Prettier 2 loads any other parser as a module.
const OWN_PARSER =
  /parser["']?\s*[:=]\s*["']?(?:babel(?:-flow|-ts)?|flow|typescript|espree|meriyah|acorn|css|scss|less|json[5c]?|json-stringify|graphql|markdown|mdx|html|vue|angular|lwc|yaml|glimmer)(?=["',}]|\s*$)/gm

export function describeProgramFile(file: string): string {
  return `${file}, which a formatter would load`
}

/**
 * The new or changed files of a layer that say by their names or words that they are code, generated or not. A plain starter
 * runs nothing before the plan is made, and that shows which of its files would be written at all.
 */
export function programFilesOf(layer: Layer, copy: Tree): string[] {
  const isCode = ({path: file, source, isPlain}: Job): boolean => {
    const entry = layer.files.get(source)
    const had = copy.get(path.posix.join(layer.folder, source))
    if (!entry || isPlain || (had && contentHash(had) === contentHash(entry))) return false
    return PROGRAM.test(file) || (DATA_CONFIG.test(baseName(file)) && /plugin/i.test(decode(entry.bytes).text))
  }
  return standardJobs(layer)
    .filter(isCode)
    .map((job) => describeProgramFile(job.path))
}

/** Whether a file is a program, or a formatter's configuration that may load one. In doubt it is. */
export function isProgramFile(file: string, entry: Entry): boolean {
  if (PROGRAM.test(file)) return true
  const text = configIn(file, entry)
  if (text === undefined) return false
  // An escape could spell any word, and Prettier loads the module that a lone string names.
  const isMapping = /\.toml$/i.test(file) || text.trim() === '' || isData(parse(text)) || isData(loadYaml(text))
  const named = /dprint/i.test(baseName(file))
    ? /plugin|extends|\\/i
    : /biome/i.test(baseName(file))
      ? /plugin|\\/i
      : /plugin|parser|\\|!!|!<|%TAG/i
  return entry.link || !isMapping || named.test(text.replace(OWN_PARSER, ''))
}

/** The text of a formatter's configuration that is data. */
export function configIn(file: string, entry: Entry): string | undefined {
  const name = baseName(file)
  if (DATA_CONFIG.test(name)) return decode(entry.bytes).text
  if (!MANIFEST.test(name)) return undefined
  const {text} = decode(entry.bytes)
  return entry.link ? text : JSON.stringify(valueAt(/json$/i.test(name) ? parse(text) : loadYaml(text), ['prettier']))
}

function loadYaml(text: string): unknown {
  try {
    return load(text)
  } catch {
    return undefined
  }
}
