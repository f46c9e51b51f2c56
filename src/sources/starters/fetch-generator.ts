import {withoutCredentials} from '../../common/credentials'
import {InputError} from '../../common/errors'
import {shellWord} from '../../common/names'
import {isContained} from '../../common/paths'
import type {Origin} from '../../lock/origin'
import type {FetchContext, Fetched} from '../fetched'
import type {GeneratorSource} from '../find-template'
import {allowedVersions, historyOfPackage, moveSpec, onceForRegistry} from '../registry'
import {runGenerator} from './run-generator'

const CODE_DIR = /\$codeDir|\$\{codeDir\}/g
const EXAMPLE = "'npx:create-vite@^9 $codeDir --template react-ts --no-interactive'"

/** Runs a package's command in a temporary folder. What it leaves there is a plain starter. */
export async function fetchGenerator(
  source: GeneratorSource,
  context: FetchContext,
  wanted?: string,
): Promise<Fetched> {
  const label = withoutCredentials(`npx:${source.spec} ${source.rest}`.trim())
  const args = splitWords(source.rest, label)
  if (!args.some((word) => word.match(CODE_DIR))) {
    throw new InputError(
      `${label} does not say where the project goes. Put $codeDir there, in single quotes so that your shell does not expand it: ${EXAMPLE}`,
    )
  }
  const spec = wanted === undefined ? source.spec : await moveSpec(source.spec, wanted, context)
  const {name, allowed} = await allowedVersions(spec, label, context)
  const version = allowed.at(-1)?.name ?? ''
  const {downloads, generators} = context
  const origin: Origin = {source: label, version, versionOf: 'package'}
  const known = {label, name, origin, history: historyOfPackage(name, version, context), isTrusted: true}
  if (!generators) return {...known, dir: downloads.makeScratch(), isUnrun: true}

  const folder = generators.projectName.replace(/^-/, './-')
  if (!isContained(generators.projectName) || /[\\/]/.test(generators.projectName)) {
    throw new InputError(`A generator cannot make a folder named "${generators.projectName}".`)
  }
  const command = {name, version, folder, args: args.map((word) => word.replace(CODE_DIR, () => folder))}
  await generators.confirm(label, [`${name}@${version}`, ...command.args.map(shellWord)].join(' '))
  const dir = await onceForRegistry(`run ${JSON.stringify(command)}`, context, () => runGenerator(command, context))
  return {...known, dir, gives: 'all'}
}

/** Quotes group words, as in a shell. Nothing else has a meaning, since no shell runs. */
function splitWords(text: string, label: string): string[] {
  const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g
  if (text.replace(WORD, '').trim() !== '') throw new InputError(`${label} has a quote that is never closed.`)
  return (text.match(WORD) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'))
}
