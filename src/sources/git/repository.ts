import path from 'node:path'
import {withoutCredentials} from '../../common/credentials'
import {InputError} from '../../common/errors'
import {MissingProgramError} from '../../programs/check-start'
import {runProgram} from '../../programs/run-program'
import type {Downloads} from '../downloads'
import {isLocalUrl} from './git-source'
import {askRepository, type GitCall, withoutSettings} from './run-git'

const DAY = 86_400_000

/** A bare clone. The user's git settings apply to fetching it, and to nothing after that. */
export class Repository {
  readonly label: string
  /** Commits by the full names of the branches and tags. */
  private refs = new Map<string, string>()

  private constructor(
    readonly url: string,
    private readonly scratch: string,
    private readonly downloads: Downloads,
    private readonly env: Record<string, string>,
  ) {
    this.label = withoutCredentials(url)
  }

  /** With `isFromUser` false, git allows only the protocols that it would for a submodule. */
  static open(url: string, downloads: Downloads, {isFromUser = true} = {}): Promise<Repository> {
    return downloads.once(`git ${isFromUser} ${url}`, async () => {
      const env = {GIT_TERMINAL_PROMPT: '0', ...(!isFromUser && {GIT_PROTOCOL_FROM_USER: '0'})}
      const repository = new Repository(url, downloads.makeScratch(), downloads, env)
      await repository.clone()
      return repository
    })
  }

  get gitDir(): string {
    return path.join(this.scratch, 'clone.git')
  }

  async ask(args: readonly string[], call: GitCall = {}): Promise<string | undefined> {
    const env = {...withoutSettings(this.scratch), GIT_DIR: this.gitDir, ...call.env}
    return askRepository(args, {cwd: this.scratch, ...call, env})
  }

  /** Runs git with the user's settings, which hold their credentials. */
  reachOut(title: string, args: readonly string[], {cwd, env}: GitCall = {}): Promise<string> {
    return runProgram({title, file: 'git', args, cwd, env: {...this.env, ...env}}, this.downloads.host)
  }

  tags(): string[] {
    return [...this.refs.keys()].flatMap((ref) => /^refs\/tags\/(.*)/.exec(ref)?.[1] ?? [])
  }

  commitOfTag(tag: string): string | undefined {
    return this.refs.get(`refs/tags/${tag}`)
  }

  isBranch(ref: string): boolean {
    return ref === 'HEAD' || (!this.refs.has(`refs/tags/${ref}`) && this.branchOf(ref) !== undefined)
  }

  /** The commit that a name stands for. One that no branch or tag leads to is asked for on its own. */
  commitOf(ref: string): Promise<string | undefined> {
    return this.downloads.once(`commit ${this.gitDir} ${ref}`, async () => {
      const known = this.refs.get(ref) ?? this.commitOfTag(ref) ?? this.branchOf(ref) ?? (await this.lookUp(ref))
      if (known !== undefined || !/^(?:refs\/[^\s:*]+|[\da-f]{40,64})$/.test(ref)) return known
      try {
        const args = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules', '--', this.url, ref]
        await this.reachOut(`fetch ${ref} of ${this.label}`, args, {env: {GIT_DIR: this.gitDir}})
      } catch (error) {
        if (error instanceof InputError) return undefined
        throw error
      }
      return this.lookUp('FETCH_HEAD')
    })
  }

  /** Nothing if the clone lacks one of the two. */
  async isAncestor(older: string, newer: string): Promise<boolean | undefined> {
    const commits = [await this.lookUp(older), await this.lookUp(newer)].filter((commit) => commit !== undefined)
    return commits.length < 2 ? undefined : (await this.ask(['merge-base', '--is-ancestor', ...commits])) !== undefined
  }

  /** Of the commits that lead from one to the other and touch one of the folders, the newest first. */
  async subjectsBetween(older: string, newer: string, folders: readonly string[]): Promise<string[]> {
    const [from, to] = [await this.lookUp(older), await this.lookUp(newer)]
    const log =
      from && to && (await this.ask(['log', '--no-merges', '--format=%s', `${from}..${to}`, '--', ...folders]))
    return log ? log.split('\n') : []
  }

  /** Counts the commits that touch the folder. Merges are left out, as a person who reads the log leaves them out. */
  async distanceBetween(
    older: string,
    newer: string,
    folder?: string,
  ): Promise<{commitsBehind: number; daysBehind: number} | undefined> {
    const [from, to] = [await this.lookUp(older), await this.lookUp(newer)]
    if (!from || !to || from === to) return undefined
    const count = await this.ask([
      'rev-list',
      '--count',
      '--no-merges',
      `${from}..${to}`,
      '--',
      ...(folder ? [folder] : []),
    ])
    const days = ((await this.timeOf(to)) - (await this.timeOf(from))) / DAY
    return Number(count) > 0 ? {commitsBehind: Number(count), daysBehind: Math.max(Math.round(days), 0)} : undefined
  }

  /** In milliseconds. */
  async timeOf(commit: string): Promise<number> {
    return 1000 * Number(await this.ask(['log', '-1', '--format=%ct', commit, '--']))
  }

  private branchOf(ref: string): string | undefined {
    const name = ref.replace(/^(?:refs\/)?(?:heads|(?:remotes\/)?origin)\//, '')
    const remote = [ref, `refs/${ref}`, `refs/remotes/${ref}`, `refs/remotes/${ref}/HEAD`]
      .filter((full) => full.startsWith('refs/remotes/'))
      .map((full) => this.refs.get(full))
      .find(Boolean)
    return this.refs.get(`refs/heads/${ref}`) ?? remote ?? this.refs.get(`refs/heads/${name}`)
  }

  private async lookUp(name: string): Promise<string | undefined> {
    if (name.startsWith('-')) return undefined
    return this.ask(['rev-parse', '--quiet', '--verify', `${name}^{commit}`]).catch(() => undefined)
  }

  private async clone(): Promise<void> {
    try {
      // A repository of this machine has an origin of its own, which a clone does not take along by itself.
      const remotes = isLocalUrl(this.url) ? ['--config', 'remote.origin.fetch=+refs/remotes/*:refs/remotes/*'] : []
      const args = ['clone', '--quiet', '--bare', '--template=', ...remotes, '--', this.url, this.gitDir]
      await this.reachOut(`fetch ${this.label}`, ['-c', 'protocol.ext.allow=never', ...args])
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof MissingProgramError) throw error
      const remedy = 'Check the URL, the network and your access to it.'
      throw new InputError(`The repository ${this.label} cannot be reached. ${remedy}\n${error.message}`)
    }
    // An annotated tag is followed by a line for its commit.
    const listed = (await this.ask(['show-ref', '--dereference'])) ?? ''
    const pairs = [...listed.matchAll(/^(\w+) ([^^\n]+)/gm)].map(([, commit = '', ref = '']) => [ref, commit] as const)
    this.refs = new Map(pairs)
  }
}
