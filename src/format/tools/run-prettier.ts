import path from 'node:path'
import {PACKAGE_FILE} from '../../common/paths'
import {isFolder} from '../../disk/read-disk'
import {firstLineOf, type FormatReply, type Formatter, type Home, type Installation} from './formatter'

// Prettier finds its plugins from the current directory and remembers configurations, so it gets a process of its own.
// The replies come on a fourth stream, since a plugin may print.
const SCRIPT = `
const fs = require('node:fs')
const {manifest, ignoreFiles, overrides, requests} = JSON.parse(fs.readFileSync(0, 'utf8'))
const prettier = require('node:module').createRequire(manifest)('prettier')
// Only Prettier 3 heeds .gitignore.
const heeded = ignoreFiles.filter((file) => parseInt(prettier.version) > 2 || !file.endsWith('.gitignore'))
async function format({file, text}) {
  for (const ignorePath of heeded) if ((await prettier.getFileInfo(file, {ignorePath})).ignored) return null
  const config = await prettier.resolveConfig(file, {editorconfig: true})
  return {text: await prettier.format(text, {...config, ...(overrides && {requirePragma: false, parser: undefined}), filepath: file})}
}
async function main() {
  const replies = []
  const explain = ({message}) => (/No parser could be inferred/.test(message) ? null : {problem: String(message)})
  for (const request of requests) replies.push(await format(request).catch(explain))
  fs.createWriteStream('', {fd: 3}).end(JSON.stringify(replies))
}
main()`

export function runPrettier(installation: Installation, {codeDir, root}: Home): Formatter['format'] {
  return async (requests, {ignoresNothing = false} = {}) => {
    const {execa} = await import('execa')
    const ignoreFiles = [...new Set([codeDir, root])].flatMap((folder) =>
      ignoresNothing ? [] : ['.prettierignore', '.gitignore'].map((name) => path.join(folder, name)),
    )
    const files = requests.map((request) => ({file: path.join(codeDir, request.path), text: request.text}))
    const {failed, stdio, stderr} = await execa(
      process.execPath,
      [...installation.nodeFlags, '--input-type=commonjs', '--eval', SCRIPT],
      {
        cwd: isFolder(codeDir) ? codeDir : root,
        input: JSON.stringify({
          manifest: path.join(installation.root, PACKAGE_FILE),
          ignoreFiles,
          overrides: ignoresNothing,
          requests: files,
        }),
        stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
        maxBuffer: 2 ** 29,
        reject: false,
      },
    )
    if (failed || !stdio[3]) {
      return requests.map(() => ({problem: /^\w*Error.*/m.exec(stderr)?.[0] ?? 'it did not start'}))
    }
    return (JSON.parse(stdio[3]) as (FormatReply | null)[]).map((reply) =>
      reply && 'problem' in reply ? {problem: firstLineOf(reply.problem)} : (reply ?? undefined),
    )
  }
}
