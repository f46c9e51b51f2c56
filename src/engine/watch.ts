import path from 'node:path'
import {isCodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import {isWithin, LEGACY_SETTINGS_FILE, META, SETTINGS_FILE, TEMPLATE_COPY} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {findTemplate} from '../template/find-template'
import type {Host} from '../template/host'
import {generate} from './generate'
import type {GenerateOptions} from './options'
import type {Outcome} from './outcome'

// An editor's save, or a checkout, is several events.
const QUIET_MILLISECONDS = 80

/** Generates, and again on each change to the template or ns.yml, until the process is ended. */
export async function watch(
  codeDirs: readonly string[],
  options: GenerateOptions,
  host: Host,
  show: (outcome: Outcome) => void,
): Promise<never> {
  const source = options.template === undefined ? undefined : findTemplate(options.template)
  const templateDir = source && 'dir' in source ? source.dir : undefined
  const watched = [SETTINGS_FILE, LEGACY_SETTINGS_FILE, ...(templateDir ? [] : [TEMPLATE_COPY])]
  const isRelevant = (file: string): boolean => {
    const inCode = codeDirs.map((dir) => relativeWithin(dir, file)).find((relative) => relative !== undefined)
    const inTemplate = templateDir && relativeWithin(templateDir, file)
    const isTemplateFile =
      inTemplate !== undefined &&
      !codeDirs.some((dir) => relativeWithin(dir, file) !== undefined && relativeWithin(templateDir ?? '', dir))
    if (/(?:^|\/)(?:\.git|node_modules)(?:\/|$)/.test(inTemplate ?? inCode ?? '')) return false
    return isTemplateFile || (inCode !== undefined && (inCode === META || watched.some((own) => isWithin(inCode, own))))
  }

  const {watch: watchFiles} = await import('chokidar')
  const changes = {count: 0, wake: (): void => undefined}
  const observe = (dirs: string[]): Promise<void> =>
    new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined
      watchFiles(dirs, {ignoreInitial: true, followSymlinks: false, ignored: (file) => !isRelevant(path.resolve(file))})
        .on('all', () => {
          clearTimeout(timer)
          timer = setTimeout(() => Object.assign(changes, {count: changes.count + 1}).wake(), QUIET_MILLISECONDS)
        })
        .on('ready', resolve)
        .on('error', reject)
    })
  if (templateDir) await observe([templateDir])

  // Setup, --force and the like are meant for one run, not for each save.
  const again = {
    template: templateDir,
    noSetup: true,
    dryRun: options.dryRun,
    diff: options.diff,
    conflicts: options.conflicts,
  }
  const [observed, started] = [new Set<string>(), new Set<string>()]
  for (;;) {
    const seen = changes.count
    for (const dir of codeDirs) {
      const outcome = await generate(dir, started.has(dir) ? again : options, host)
      if (outcome.exitCode === 0 && !options.dryRun && !options.diff) started.add(dir)
      if (!observed.has(dir) && isCodeBase(dir)) await observe([path.join(dir, META)]).then(() => observed.add(dir))
      show(outcome)
    }
    if (!templateDir && observed.size === 0)
      throw new InputError('There is nothing to watch: no code base, and no template directory.')
    if (changes.count === seen) await new Promise<void>((resolve) => (changes.wake = resolve))
  }
}
