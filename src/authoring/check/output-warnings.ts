import {messageOf} from '../../common/errors'
import {NO_PARSE} from '../../merge/syntax/fault'
import {findFaults} from '../../merge/syntax/find-faults'
import {languageOf} from '../../merge/syntax/languages'
import type {GeneratedFile} from '../../render/generated-file'
import {nameOf} from '../../render/handlebars/walk-calls'
import type {Job} from '../../render/jobs/job'
import type {Rendering} from '../../render/prepare-render'

const JSON_WITH_COMMENTS =
  /(?:^|\/)(?:(?:[jt]sconfig|api-extractor|deno|\.?devcontainer|\.eslintrc|\.oxlintrc|turbo|typedoc)[^/]*|\.vscode\/[^/]*)$/
const MARKUP = /\.(?:astro|csproj|html?|markdown|mdx?|plist|svelte|svg|vue|xa?ml)$/

/** What is wrong with an output, worded to follow its path. */
export function outputFaultsOf(file: GeneratedFile, job: Job, rendering: Rendering): string[] {
  return [parseFaultOf(file), ...(job.isCopied ? [] : renderFaultsOf(job, rendering))].filter(
    (fault) => fault !== undefined,
  )
}

function parseFaultOf({path, text}: GeneratedFile): string | undefined {
  const language = languageOf(path, text)
  // Helm's and Jinja's templates are YAML only by their names.
  const isTemplate = language.format === 'yaml' && /^\s*\{[{%]/m.test(text)
  if (!(language.format ?? language.parser) || isTemplate || path.endsWith('.json5') || text.trim() === '') {
    return undefined
  }
  if (path.endsWith('.json') && !JSON_WITH_COMMENTS.test(path)) {
    try {
      JSON.parse(text)
    } catch (error) {
      return `does not parse as JSON (${messageOf(error).replace(/\s+/g, ' ')}).`
    }
  }
  const faults = findFaults(text, path, language).filter((fault) => !fault.endsWith('as plain JSON'))
  const fault = faults.find((found) => found.startsWith(NO_PARSE) || (language.format && found.includes(' the key ')))
  return fault && `${fault.replace('would not', 'does not').replace('would have', 'has')}.`
}

function isCondition(node: hbs.AST.Statement): boolean {
  return node.type === 'BlockStatement' && nameOf((node as hbs.AST.BlockStatement).path) !== 'each'
}

function renderFaultsOf(job: Job, rendering: Rendering): string[] {
  const {text} = rendering.run(job)
  const {body} = rendering.renderer.sourceOf(job.source).ast
  if (text.trim() === '' && body.some(isCondition)) {
    return ['is empty, but is still written. To leave a file out, give it a "when" in config.yml.']
  }
  const plain = MARKUP.test(job.path) ? text : rendering.run(job, {escaping: 'none'}).text
  const lines = new Set(plain === text ? [] : plain.split('\n'))
  const escaped = plain === text ? undefined : text.split('\n').find((line) => !lines.has(line) && /&#?\w+;/.test(line))
  return escaped
    ? [
        `has a value that is escaped for HTML, in ${JSON.stringify(escaped.trim().slice(0, 80))}. Print it with safe or json.`,
      ]
    : []
}
