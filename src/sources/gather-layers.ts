import fs from 'node:fs'
import path from 'node:path'
import {encode} from '../common/encoding'
import {type Entry, fileEntry} from '../common/entry'
import {InputError} from '../common/errors'
import {isWithin} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {circleError, combineLayers, LAYERS_FOLDER} from '../template/layers/combine-layers'
import {loadTemplate} from '../template/load-template'
import {plainPathOf} from '../template/plain-starter'
import {parentsOf} from '../template/read-config'
import {CONFIG_FILE, type Template} from '../template/template'
import {editYaml} from '../yaml/edit-yaml'
import {errorAt} from '../yaml/read-yaml'
import {type FetchedRoot, fetchParent} from './fetch-source'
import type {FetchContext} from './fetched'
import {folderNameOf} from './folder-name'

/** A template and its source, with its folder in the copy. */
export interface Gathered {
  fetched: FetchedRoot
  template: Template
  folder: string
}

interface Placed extends Gathered {
  realDir: string
}

/**
 * Fetches the parents, at any depth, and lays them into the template. Each `extends` then names folders, so that the
 * result is a template like any other, and needs no network.
 */
export async function gatherLayers(
  last: Omit<Gathered, 'folder'>,
  context: FetchContext,
  load: (fetched: FetchedRoot) => Template,
): Promise<{template: Template; layers: Gathered[]}> {
  const files = new Map(last.template.files)
  const placed: Placed[] = [{...last, folder: '', realDir: fs.realpathSync(last.fetched.root)}]

  const place = (fetched: FetchedRoot, realDir: string): Placed => {
    const template = load(fetched)
    const folder =
      (fetched.starter ? undefined : folderInside(realDir, placed, files)) ?? freeFolder(template, fetched, files)
    // A parent may lie around its child.
    const inner = placed.flatMap((other) => relativeWithin(realDir, other.realDir) ?? [])
    for (const [file, entry] of files.has(`${folder}/${CONFIG_FILE}`) ? [] : template.files) {
      if (!inner.some((nested) => isWithin(plainPathOf(file) ?? file, nested))) files.set(`${folder}/${file}`, entry)
    }
    return {fetched, template, folder, realDir}
  }

  const visit = async (layer: Placed, children: readonly Placed[]): Promise<void> => {
    const [chain, {config}] = [[...children, layer], layer.template]
    const edits = []
    for (const [index, given] of parentsOf(config.data).entries()) {
      const fetched = await fetchParent(given, layer.fetched, context).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error
        throw errorAt(config, ['extends', index], `The layer "${given}": ${error.message}`)
      })
      const realDir = fs.realpathSync(fetched.root)
      const known = placed.find((other) => other.realDir === realDir)
      if (known && chain.includes(known)) {
        throw circleError(
          [...chain, known].map(({template}) => template),
          index,
        )
      }
      const parent = known ?? place(fetched, realDir)
      if (!known) {
        placed.push(parent)
        await visit(parent, chain)
      }
      const steps = path.posix.relative(`/${layer.folder}`, `/${parent.folder}`)
      edits.push({path: ['extends', index], value: steps.startsWith('..') ? steps : `./${steps}`})
    }
    const {text, encoding} = editYaml(config, edits)
    if (text !== config.text) files.set(path.posix.join(layer.folder, CONFIG_FILE), fileEntry(encode(text, encoding)))
  }

  await visit(placed[0] as Placed, [])
  const {dir, label, codeDir} = last.template
  const places = new Map(placed.map(({folder, template}) => [folder, template]))
  return {template: combineLayers({...loadTemplate(dir, files, label), codeDir}, places), layers: placed}
}

/** A parent that lies inside another layer is in the copy already. */
function folderInside(realDir: string, placed: readonly Placed[], files: Map<string, Entry>): string | undefined {
  return placed
    .flatMap((outer) => {
      const inside = relativeWithin(outer.realDir, realDir)
      return inside === undefined ? [] : path.posix.join(outer.folder, inside)
    })
    .find((folder) => files.has(`${folder}/${CONFIG_FILE}`))
}

function freeFolder(template: Template, fetched: FetchedRoot, files: Map<string, Entry>): string {
  const name = folderNameOf(template, fetched)
  const taken = [...files.keys()].map((file) => file.toLowerCase())
  for (let count = 1; ; count++) {
    const folder = `${LAYERS_FOLDER}/${name}${count === 1 ? '' : `-${count}`}`
    if (!taken.some((file) => isWithin(file, folder))) return folder
  }
}
