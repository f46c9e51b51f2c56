import path from 'node:path'
import {type CodeBase, loadCodeBase, notACodeBase, type SettingsFile} from '../../codebase/load-code-base'
import {once} from '../../common/data'
import type {Entry, Tree} from '../../common/entry'
import {InputError, orNothing} from '../../common/errors'
import {TEMPLATE_COPY, TEMPLATE_PACK} from '../../common/paths'
import {shownPath} from '../../disk/native-paths'
import {isFolder, readEntry, statOf} from '../../disk/read-disk'
import {recordOfMember} from '../../sources/versions/origins'
import {combineLayers, holdsLayers} from '../../template/layers/combine-layers'
import {joinMembers, memberFoldersOf, shareOf} from '../../template/layers/members'
import {loadTemplate, readTemplateFiles} from '../../template/load-template'
import {CONFIG_FILE, type Template} from '../../template/template'
import {readPack} from '../../template/template-pack'

export interface OpenCodeBase extends CodeBase {
  templateDir: string
  installedFiles: Tree
  /** `meta/template.pack`, where the copy is packed. */
  pack?: Entry
  /** `meta/template`. Loading waits until it is needed, since `-t` may be given to replace a broken one. */
  installed: () => Template
  /** The same for each of its templates alone, by its folder in the copy. */
  members: ReadonlyMap<string, () => Template>
}

export function openCodeBase(dir: string): OpenCodeBase {
  const codeBase = loadCodeBase(dir)
  const templateDir = path.join(dir, TEMPLATE_COPY)
  const packFile = path.join(dir, TEMPLATE_PACK)
  const pack = readEntry(packFile)
  if (pack && statOf(path.join(templateDir, CONFIG_FILE))) {
    throw new InputError(
      `The copy of the template is both here and in ${TEMPLATE_COPY}. Delete the one that is out of date.`,
      {file: shownPath(packFile)},
    )
  }
  const inFolder = (): Tree => (isFolder(templateDir) ? readTemplateFiles(templateDir) : new Map())
  const installedFiles = pack ? readPack(pack.bytes, shownPath(packFile)) : inFolder()
  const load = (folder: string): Template => {
    const [dirOfMember, files] = [path.join(templateDir, folder), shareOf(installedFiles, folder)]
    if (files.size === 0) {
      const remedy = `Restore it, or run ns generate with ${folder === '' ? '-t' : '--add'} TEMPLATE.`
      throw new InputError(`The copy of the template is missing. ${remedy}`, {file: shownPath(dirOfMember)})
    }
    const label = shownPath(pack ? path.join(packFile, folder) : dirOfMember)
    const copy = {...loadTemplate(dirOfMember, files, label), codeDir: dir, isPacked: pack !== undefined}
    const hasParents = codeBase.locks.some(({template}) => recordOfMember(template, folder).layers?.length)
    return hasParents || holdsLayers(copy) ? combineLayers(copy) : copy
  }
  // After a git merge the locks may disagree, and the copy decides.
  const recorded = codeBase.locks.length === 1 ? codeBase.locks[0]?.template.added : undefined
  const folders = memberFoldersOf(installedFiles, recorded?.map(({folder}) => folder) ?? [])
  const members = new Map(folders.map((folder) => [folder, once(() => load(folder))]))
  const installed = once(() => joinMembers([...members].map(([folder, read]) => ({folder, template: read()}))))
  // git on macOS composes the letters of a path.
  const spellings = new Map([...installedFiles.keys()].map((file) => [file.normalize(), file]))
  const locks = codeBase.locks.map((lock) => ({
    ...lock,
    templateFiles: new Map(
      [...lock.templateFiles].map(([file, hashes]) => [spellings.get(file.normalize()) ?? file, hashes]),
    ),
  }))
  return {...codeBase, locks, templateDir, installedFiles, pack, installed, members}
}

export type ExistingCodeBase = OpenCodeBase & {settings: SettingsFile}

export function openExistingCodeBase(dir: string): ExistingCodeBase {
  const codeBase = openCodeBase(dir)
  if (!codeBase.settings) throw notACodeBase(dir)
  return {...codeBase, settings: codeBase.settings}
}

/** The template that a run would replace, if there is one that can be read: all of it, or the one in a folder. */
export function readableTemplateOf({installed, members}: OpenCodeBase, folder?: string): Template | undefined {
  return orNothing(() => (folder === undefined ? installed() : members.get(folder)?.()))
}

/** Whether nothing was ever generated here. Settings alone, written by hand, do not count. */
export function isNew({locks, installedFiles}: OpenCodeBase): boolean {
  return locks.length === 0 && installedFiles.size === 0
}
