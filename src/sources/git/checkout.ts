import fs from 'node:fs'
import path from 'node:path'
import {InputError} from '../../common/errors'
import {isBelow, isWithin} from '../../common/paths'
import {statOf} from '../../disk/read-disk'
import type {Downloads} from '../downloads'
import {isLocalUrl, urlBeside} from './git-source'
import {Repository} from './repository'
import type {GitCall} from './run-git'

const SUBMODULE_MODE = '160000'
const LFS_POINTER = 'version https://git-lfs.github.com/spec/v1\n'
const LFS_FILTER = ['-c', 'filter.lfs.process=git-lfs filter-process', '-c', 'filter.lfs.required=true']
// What the repository's own .gitattributes say holds, in the same way on every machine.
const SAME_BYTES = ['-c', 'core.autocrlf=false', '-c', 'core.eol=lf', '-c', 'core.symlinks=true']

interface IndexEntry {
  mode: string
  id: string
  file: string
}

/** One commit on disk. A folder is laid out only when it is asked for, since a monorepo may be large. */
export class Checkout {
  private readonly laidOut = new Set<string>()
  private readonly call: GitCall
  private entries?: IndexEntry[]

  constructor(
    private readonly repository: Repository,
    private readonly commit: string,
    readonly dir: string,
    private readonly downloads: Downloads,
  ) {
    const index = path.join(downloads.makeScratch(), 'index')
    this.call = {cwd: dir, env: {GIT_DIR: repository.gitDir, GIT_WORK_TREE: dir, GIT_INDEX_FILE: index}}
  }

  /** `folder` is from the root, which is ''. */
  async layOut(folder: string): Promise<void> {
    const wanted = (await this.listEntries()).filter(({file}) => isBelow(file, folder) || isWithin(folder, file))
    const files = wanted.filter(({mode, file}) => mode !== SUBMODULE_MODE && !this.laidOut.has(file))
    const input = files.map(({file}) => `${file}\0`).join('')
    await this.repository.ask([...SAME_BYTES, 'checkout-index', '--force', '-z', '--stdin'], {...this.call, input})
    await this.fillLargeFiles(files.map(({file}) => file))
    for (const {file} of files) this.laidOut.add(file)
    for (const submodule of wanted.filter(({mode}) => mode === SUBMODULE_MODE)) {
      const inner = await this.downloads.once(`submodule ${this.dir} ${submodule.file}`, () => this.open(submodule))
      await inner.layOut(isBelow(submodule.file, folder) ? '' : folder.slice(submodule.file.length + 1))
    }
  }

  private async listEntries(): Promise<IndexEntry[]> {
    if (this.entries) return this.entries
    await this.repository.ask(['read-tree', this.commit], this.call)
    const listed = (await this.repository.ask(['ls-files', '--stage', '-z'], this.call)) ?? ''
    const found = [...listed.matchAll(/(\d+) (\w+) \d\t([^\0]*)\0/g)]
    return (this.entries = found.map(([, mode = '', id = '', file = '']) => ({mode, id, file})))
  }

  private async open({id, file}: IndexEntry): Promise<Checkout> {
    const {repository: outer, downloads} = this
    try {
      const url = urlBeside(outer.url, await this.urlOfSubmodule(file))
      const repository = await Repository.open(url, downloads, {isFromUser: isLocalUrl(outer.url) && isLocalUrl(url)})
      if (!(await repository.commitOf(id))) throw new InputError(`${repository.label} lacks the commit ${id}. Push it.`)
      const dir = path.join(this.dir, file)
      fs.mkdirSync(dir, {recursive: true})
      if (fs.realpathSync(dir) !== dir) throw new InputError('A link is in its place.')
      return new Checkout(repository, id, dir, downloads)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      throw new InputError(`The submodule ${file} of ${outer.label} is needed. ${error.message}`)
    }
  }

  private async urlOfSubmodule(file: string): Promise<string> {
    const hasList = (await this.listEntries()).some((entry) => entry.file === '.gitmodules')
    const args = ['config', '--null', '--list', '--no-includes', '--blob', `${this.commit}:.gitmodules`]
    const listed = (hasList && (await this.repository.ask(args))) || ''
    const values = new Map(listed.split('\0').map((line) => line.split('\n', 2) as [string, string]))
    const key = [...values].find(([name, value]) => name.endsWith('.path') && value === file)?.[0]
    const url = key && values.get(key.replace(/path$/, 'url'))
    if (!url) throw new InputError('.gitmodules gives no URL for it. Add one, or remove the submodule.')
    return url
  }

  /** Of a file in Git LFS the repository has only a pointer, which must not pass for the file. */
  private async fillLargeFiles(files: readonly string[]): Promise<void> {
    const isPointer = (file: string): boolean => {
      const stats = statOf(path.join(this.dir, file))
      const isSmall = stats?.isFile() === true && stats.size < 1024
      return isSmall && fs.readFileSync(path.join(this.dir, file), 'latin1').startsWith(LFS_POINTER)
    }
    const pointers = files.filter(isPointer)
    if (pointers.length === 0) return
    // git leaves a file alone that it has just written.
    for (const file of pointers) fs.rmSync(path.join(this.dir, file))
    const args = [...LFS_FILTER, '-c', `core.hooksPath=${this.downloads.makeScratch()}`, 'checkout-index', '--force']
    await this.repository.reachOut(
      `fetch the Git LFS files of ${this.repository.label}`,
      [...args, '--', ...pointers],
      {
        cwd: this.dir,
        env: {...this.call.env, GIT_LFS_SKIP_SMUDGE: undefined},
      },
    )
  }
}
