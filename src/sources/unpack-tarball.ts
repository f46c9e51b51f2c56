import fs from 'node:fs'
import path from 'node:path'
import {InputError, messageOf} from '../common/errors'
import {baseName, PACKAGE_FILE} from '../common/paths'
import {isFolder, readEntry} from '../disk/read-disk'
import {peekJsonObject} from '../merge/data/json-text'
import type {Downloads} from './downloads'
import type {Fetched} from './fetched'
import {templateRootOf} from './find-template'

// Where macOS keeps a file's attributes.
const ATTRIBUTES = /(?:^|\/)(?:\._|__MACOSX(?:\/|$))/

export async function unpackTarball(file: string, label: string, downloads: Downloads): Promise<Fetched> {
  const dir = await downloads.once(`tarball ${file}`, () => unpack(file, label, downloads))
  const {version} = peekJsonObject(readEntry(path.join(dir, PACKAGE_FILE))?.bytes)
  return {
    dir,
    label,
    name: baseName(label).replace(/(?:[-@]v?\d[\w.-]*?)?\.(?:tgz|tar\.gz)(?:\?.*)?$/, ''),
    isTrusted: false,
    origin: typeof version === 'string' ? {version, versionOf: 'package'} : {},
    home: {dir, isLocal: false, labelOf: (folder) => `${label}/${folder}`},
  }
}

async function unpack(file: string, label: string, {makeScratch}: Downloads): Promise<string> {
  const {extract} = await import('tar')
  const dir = makeScratch()
  try {
    await extract({file, cwd: dir, strict: true, preserveOwner: false, filter: (name) => !ATTRIBUTES.test(name)})
  } catch (error) {
    throw new InputError(`Cannot unpack the tarball: ${messageOf(error)}`, {file: label})
  }
  // npm wraps a package in one folder, and so do most other tools.
  const [only, ...others] = fs.readdirSync(dir).map((name) => path.join(dir, name))
  return only && others.length === 0 && isFolder(only) && !templateRootOf(dir) ? only : dir
}
