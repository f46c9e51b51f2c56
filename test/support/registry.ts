import {createHash} from 'node:crypto'
import {once} from 'node:events'
import {createServer} from 'node:http'
import {create} from 'tar'
import {onTestFinished} from 'vitest'

/** A registry for the scope `@acme` on the loopback address. It answers only while the test awaits something. */
export async function startRegistry(project) {
  const packages = new Map()
  const tarballs = new Map()
  const requests = []
  const server = createServer((request, response) => {
    const wanted = decodeURIComponent(request.url.split('?')[0]).slice(1)
    requests.push(wanted)
    response.setHeader('cache-control', 'no-store')
    if (tarballs.has(wanted)) return response.end(tarballs.get(wanted))
    response.writeHead(packages.has(wanted) ? 200 : 404, {'content-type': 'application/json'})
    response.end(JSON.stringify(packages.get(wanted) ?? {error: 'Not found'}))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const url = `http://127.0.0.1:${server.address().port}/`

  const publish = (short, version, {tag = 'latest', files = {}, day = '2020-01-01', ...fields} = {}) => {
    const manifest = {name: `@acme/${short}`, version, ...fields}
    const {name} = manifest
    project.remove('published')
    project.writeAll('published/package', {
      'package.json': JSON.stringify(manifest),
      'index.js': `module.exports = '${version}'`,
      ...files,
    })
    create({gzip: true, sync: true, cwd: project.at('published'), file: project.at('published.tgz')}, ['package'])
    const [bytes, file] = [project.bytes('published.tgz'), `${name}/-/${short}-${version}.tgz`]
    tarballs.set(file, bytes)
    const hash = (kind, encoding) => createHash(kind).update(bytes).digest(encoding)
    const dist = {tarball: url + file, shasum: hash('sha1', 'hex'), integrity: `sha512-${hash('sha512', 'base64')}`}
    const known = packages.get(name) ?? {name, 'dist-tags': {}, versions: {}, time: {}}
    known['dist-tags'][tag] = version
    known.versions[version] = {...manifest, dist}
    known.time[version] = `${day}T00:00:00.000Z`
    packages.set(name, known)
  }
  // The default registry is one that has nothing, so that a package that is looked for there is not found.
  const npmrc = `@acme:registry=${url}\nregistry=${url}default/\naudit=false\nfund=false\nfetch-retries=0\n`
  return {url, npmrc, publish, requests}
}
