import {CODE_DIR} from '../merge/regions/code-dir'
import type {GeneratedFile} from './generated-file'
import {type Escaping, ESCAPES} from './handlebars/create-renderer'
import type {Job} from './jobs/job'
import type {Rendering} from './prepare-render'

/**
 * Renders a job with a stand-in wherever `general.codeDir` went. A second rendering finds those places, since the same
 * letters may stand elsewhere in the text. Where a helper changed the path beyond escaping it, the text stays as it is.
 */
export function renderPortable(
  rendering: Rendering,
  job: Job,
  escaping?: Escaping,
): Pick<GeneratedFile, 'delimiters' | 'codeDir' | 'secrets' | 'text'> {
  const real = rendering.run(job, {escaping})
  if (!real.readsCodeDir) return real
  const {text} = rendering.run(job, {codeDir: CODE_DIR, escaping})
  const spellings = Object.values(ESCAPES).map((escape) => escape(rendering.codeDir))
  const codeDir = spellings.find((spelling) => text.replaceAll(CODE_DIR, () => spelling) === real.text)
  return codeDir === undefined || text === real.text ? real : {...real, text, codeDir}
}
