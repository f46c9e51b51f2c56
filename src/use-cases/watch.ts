import path from 'node:path'
import {isCodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import {
  isInToolFolder,
  isWithin,
  LEGACY_SETTINGS_FILE,
  META,
  SETTINGS_FILE,
  TEMPLATE_COPY,
  TEMPLATE_PACK,
} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {FolderWatcher} from '../disk/watch-folders'
import type {Host} from '../pipeline/host'
import type {GenerateOptions} from '../pipeline/options'
import {withDownloads} from '../sources/downloads'
import {findTemplate} from '../sources/find-template'
import {generate} from './generate'
import type {Outcome} from './outcome'

/** Generates, and again on each change to the template or ns.yml, until the process is ended. */
export async function watch(
  codeDirs: readonly string[],
  options: GenerateOptions,
  host: Host,
  show: (outcome: Outcome) => void,
): Promise<never> {
  const source = options.template === undefined ? undefined : findTemplate(options.template)
  const templateDir = source && 'dir' in source ? source.dir : undefined
  const inputs = [SETTINGS_FILE, LEGACY_SETTINGS_FILE, ...(templateDir ? [] : [TEMPLATE_COPY, TEMPLATE_PACK])]
  const isInput = (inMeta: string): boolean =>
    !isInToolFolder(inMeta) && inputs.some((input) => isWithin(`${META}/${inMeta}`, input))
  // Setup, --force and the like are meant for one run, not for each save.
  const {dryRun, diff, conflicts, trust} = options
  const again = {template: templateDir && options.template, noSetup: true, dryRun, diff, conflicts, trust}
  const started = new Set<string>()

  const watcher = new FolderWatcher()
  const watchTemplate = (folder: string): Promise<void> => {
    const nested = codeDirs.map((dir) => relativeWithin(folder, dir))
    return watcher.add(folder, (file) => !isInToolFolder(file) && !nested.some((dir) => dir && isWithin(file, dir)))
  }
  try {
    if (templateDir) await watchTemplate(templateDir)
    for (;;) {
      for (const dir of codeDirs) {
        const outcome = await withDownloads(host, async (downloads) => {
          const generated = await generate(dir, started.has(dir) ? again : options, host, downloads)
          for (const layerDir of templateDir ? downloads.localDirs : []) await watchTemplate(layerDir)
          return generated
        })
        if (outcome.exitCode === 0 && !dryRun && !diff) started.add(dir)
        if (isCodeBase(dir)) await watcher.add(path.join(dir, META), isInput)
        show(outcome)
      }
      if (watcher.isIdle) throw new InputError('There is nothing to watch: no code base, and no template directory.')
      await watcher.nextChange()
    }
  } finally {
    await watcher.close()
  }
}
