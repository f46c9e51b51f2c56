import fs from 'node:fs'
import {statePath} from '../../apply/state-dir'
import {baseName} from '../../common/paths'
import type {Lock} from '../../lock/lock'
import type {FetchedTemplate} from '../../sources/fetch-template'
import {findTemplate, type TemplateSource} from '../../sources/find-template'
import type {Installed} from '../../sources/versions/compare-versions'
import {recordOfMember} from '../../sources/versions/origins'
import {shareOf} from '../../template/layers/members'
import {isPlain} from '../../template/plain-starter'
import {lockOf} from './baseline'
import {type OpenCodeBase, readableTemplateOf} from './open-code-base'

// A local path is of no use on another machine, so it is kept out of the lock.
const LOCAL_SOURCE = 'source'

/** Where one of the code base's templates came from, if that is known. */
export function recordedSourceOf(codeBase: OpenCodeBase, folder: string): TemplateSource | undefined {
  const {template, record} = installedMemberOf(codeBase, folder)
  const source = record.source ?? localSourceOf(codeBase.dir, folder)
  const wasPlain = template !== undefined && !template.layering && isPlain(template)
  return source === undefined
    ? undefined
    : {...findTemplate(source, {mayBeLocal: record.source === undefined}), wasPlain}
}

export function describeNoSource(folder: string): string {
  return folder === ''
    ? 'ns does not know the source of the template, since it was a local path or another tool applied it. Run: ns generate -t SOURCE'
    : `No source of the added template ${baseName(folder)} is recorded, since it was a local path. Run: ns generate --add SOURCE`
}

export function installedMemberOf(codeBase: OpenCodeBase & {lock?: Lock}, folder: string): Installed {
  const lock = codeBase.lock ?? lockOf(codeBase)
  return {
    folder,
    template: readableTemplateOf(codeBase, folder),
    record: recordOfMember(lock.template, folder),
    hashes: shareOf(lock.templateFiles, folder),
  }
}

function fileOfSource(codeDir: string, folder: string): string {
  return statePath(codeDir, folder === '' ? LOCAL_SOURCE : `${LOCAL_SOURCE}-${baseName(folder)}`)
}

export function localSourceOf(codeDir: string, folder: string): string | undefined {
  const file = fileOfSource(codeDir, folder)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}

export function rememberLocalSource(codeDir: string, folder: string, {own: {localSource}}: FetchedTemplate): void {
  if (localSource === localSourceOf(codeDir, folder)) return
  const file = fileOfSource(codeDir, folder)
  try {
    fs.rmSync(file, {force: true})
    if (localSource !== undefined) fs.writeFileSync(file, localSource)
  } catch {
    // The run has succeeded. Without this note, the next upgrade needs -t.
  }
}
