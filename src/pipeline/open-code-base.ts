import path from 'node:path'
import {type CodeBase, loadCodeBase, notACodeBase, type SettingsFile} from '../codebase/load-code-base'
import {once} from '../common/data'
import type {Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {TEMPLATE_COPY} from '../common/paths'
import {shownPath} from '../disk/native-paths'
import {isFolder} from '../disk/read-disk'
import {loadTemplate, readTemplateFiles} from '../template/load-template'
import {type Template} from '../template/template'

export interface OpenCodeBase extends CodeBase {
  templateDir: string
  installedFiles: Tree
  /** `meta/template`. Loading waits until it is needed, since `-t` may be given to replace a broken one. */
  installed: () => Template
}

export function openCodeBase(dir: string): OpenCodeBase {
  const codeBase = loadCodeBase(dir)
  const templateDir = path.join(dir, TEMPLATE_COPY)
  const installedFiles = isFolder(templateDir) ? readTemplateFiles(templateDir) : new Map()
  const installed = once(() => {
    if (installedFiles.size > 0) return loadTemplate(templateDir, installedFiles)
    throw new InputError('The copy of the template is missing. Restore it, or run ns generate with -t TEMPLATE.', {
      file: shownPath(templateDir),
    })
  })
  return {...codeBase, templateDir, installedFiles, installed}
}

export function openExistingCodeBase(dir: string): OpenCodeBase & {settings: SettingsFile} {
  const codeBase = openCodeBase(dir)
  if (!codeBase.settings) throw notACodeBase(dir)
  return {...codeBase, settings: codeBase.settings}
}

/** Whether nothing was ever generated here. Settings alone, written by hand, do not count. */
export function isNew({locks, installedFiles}: OpenCodeBase): boolean {
  return locks.length === 0 && installedFiles.size === 0
}
