import {digest} from '../../common/entry'
import type {Lock} from '../../lock/lock'
import type {GeneratedFile} from '../../render/generated-file'
import type {Rendering} from '../../render/prepare-render'
import {renderFiles} from '../../render/render-files'
import type {Output} from '../../render/render-output'

function hasIndentedEnd({text, regions}: GeneratedFile): boolean {
  return regions.some(({bodyStart, bodyEnd}) => /^\n[ \t]+$/.test(text.slice(bodyStart, bodyEnd)))
}

/**
 * Earlier releases left the end marker of an indented region in the first column. Such a file keeps it there until it
 * changes for another reason, so that a code base is not out of date for that alone.
 */
export function keepMarkers({rendering, files}: Output, lock: Lock): GeneratedFile[] {
  const indented = files.filter(hasIndentedEnd)
  const hashes = new Map(indented.length > 0 ? lock.files.map(({id, hash}) => [id, hash]) : [])
  const changed = new Set(
    indented.filter(({id, text}) => hashes.has(id) && hashes.get(id) !== digest(text)).map(({id}) => id),
  )
  if (changed.size === 0) return files
  const flush: Rendering = {...rendering, run: (job, options) => rendering.run(job, {...options, isFlush: true})}
  const earlier = renderFiles(
    flush,
    rendering.listJobs().filter(({id}) => changed.has(id)),
  )
  const kept = new Map(earlier.filter(({id, text}) => hashes.get(id) === digest(text)).map((file) => [file.id, file]))
  return files.map((file) => kept.get(file.id) ?? file)
}
