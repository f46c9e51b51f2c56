import fs from 'node:fs'
import path from 'node:path'
import {withoutCredentials} from '../common/credentials'
import {InputError} from '../common/errors'
import type {FetchContext, Fetched} from './fetched'
import type {PackageSource} from './find-template'
import {askNpm, historyOfPackage, listPublished, moveSpec, onceForRegistry, readSpec, unreachable} from './registry'
import {unpackTarball} from './unpack-tarball'
import {listNearest} from './versions/releases'

export async function fetchPackage(source: PackageSource, context: FetchContext, version?: string): Promise<Fetched> {
  const label = withoutCredentials(source.given)
  const spec = version === undefined ? source.spec : await moveSpec(source.spec, version, context)
  const {name, wanted} = await readSpec(spec, label)
  const file = await onceForRegistry(`pack ${spec}`, context, async () => {
    const dir = context.downloads.makeScratch()
    try {
      await askNpm(`fetch ${label}`, 'pack', ['--ignore-scripts', '--pack-destination', dir, spec], context)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const target = path.join(dir, 'template.tgz')
      if (name === undefined && (await download(spec, target))) return target
      if (name === undefined || !error.message.includes('ETARGET')) throw unreachable(label, error)
      const {releases} = await listPublished(name, context)
      throw new InputError(`No version of npm:${name} fits "${wanted}". ${listNearest(wanted, releases)}`)
    }
    return path.join(dir, fs.readdirSync(dir)[0] ?? '')
  })
  const fetched = await unpackTarball(file, label, context.downloads)
  const history = name === undefined ? undefined : historyOfPackage(name, fetched.origin.version, context)
  return {...fetched, name: name ?? fetched.name, origin: {source: label, ...fetched.origin}, history}
}

/** npm knows the user's proxy and tokens, and so goes first. But it refuses a tarball that has no package.json. */
async function download(address: string, file: string): Promise<boolean> {
  const url = new URL(address)
  const login = url.username && Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64')
  Object.assign(url, {username: '', password: ''})
  const response = await fetch(url, {headers: login ? {authorization: `Basic ${login}`} : {}}).catch(() => undefined)
  const bytes = response?.ok ? await response.arrayBuffer().catch(() => undefined) : undefined
  if (bytes) fs.writeFileSync(file, Buffer.from(bytes))
  return bytes !== undefined
}
