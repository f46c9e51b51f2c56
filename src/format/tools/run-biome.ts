import fs from 'node:fs'
import path from 'node:path'
import {mirrorCodeBase} from '../../codebase/mirror-code-base'
import {nearestFolderOf} from '../../codebase/surroundings'
import {fileEntry} from '../../common/entry'
import {baseName, META} from '../../common/paths'
import {withScratch} from '../../disk/scratch'
import type {FormatReply, FormatRequest, Formatter, Home, Installation} from './formatter'
import {launcherOf, runCommands, runFormatter} from './run-commands'

const FLAGS = [
  '--write',
  '--colors=off',
  '--no-errors-on-unmatched',
  '--files-ignore-unknown=true',
  '--max-diagnostics=1000',
]
// Windows limits the length of a command line.
const FILES_A_RUN = process.platform === 'win32' ? 50 : 1000

/**
 * Biome formats files in a mirror of the code base. On standard output it damages characters beyond ASCII up to 2.4,
 * and later versions format there what their configuration excludes.
 */
export function runBiome(command: readonly string[]): (installation: Installation, home: Home) => Formatter['format'] {
  return (installation, {codeDir}) =>
    (requests) =>
      withScratch(async (makeScratch) => {
        const formatAll = async (batch: readonly FormatRequest[]): Promise<FormatReply[]> => {
          const writes = batch.map(({path: file, text}) => ({path: file, after: fileEntry(Buffer.from(text))}))
          const cwd = mirrorCodeBase(codeDir, writes, makeScratch(), isNeeded)
          const files = batch.map((request) => `./${request.path}`)
          const {stderr, problem} = await runFormatter(
            [...launcherOf(installation, 'biome'), ...command, ...FLAGS, ...files],
            {cwd},
          )
          const complaints = batch.map((request) => complaintIn(stderr, request.path))
          const hasFailedWhole = problem !== undefined && complaints.every((complaint) => complaint === undefined)
          return batch.map((request, index) => {
            const text = fs.readFileSync(path.join(cwd, request.path), 'utf8')
            const own = hasFailedWhole ? (messageIn(stderr) ?? problem) : problem && complaints[index]
            return own && text === request.text ? {problem: own} : {text}
          })
        }

        // The text of a configuration must not take the place of the one that applies.
        const isConfig = ({path: file}: FormatRequest): boolean => /^\.?biome\.jsonc?$/.test(baseName(file))
        const plain = requests.filter(
          (request) => !isConfig(request) && !/(?:^|\/)\.(?:editorconfig|gitignore|ignore)$/.test(request.path),
        )
        const replies = new Map<FormatRequest, FormatReply>()
        for (let start = 0; start < plain.length; start += FILES_A_RUN) {
          const batch = plain.slice(start, start + FILES_A_RUN)
          for (const [index, reply] of (await formatAll(batch)).entries()) {
            replies.set(batch[index] as FormatRequest, reply)
          }
        }
        const configs = requests.filter(isConfig)
        const commandFor = (file: string): string[] => [
          ...launcherOf(installation, 'biome'),
          ...command,
          '--write',
          `--stdin-file-path=${path.join(codeDir, file)}`,
        ]
        const ofConfigs = await runCommands(configs, {cwd: nearestFolderOf(codeDir), commandFor})
        return requests.map((request) => replies.get(request) ?? ofConfigs[configs.indexOf(request)])
      })
}

/** A biome.json in the copy of the template would stop Biome. */
function isNeeded(name: string, isFolder: boolean): boolean {
  return isFolder ? name !== META : /^\.|\.(?:jsonc?|grit)$/.test(name)
}

function complaintIn(report: string, file: string): string | undefined {
  const part = report.split(/^(?=\S.* ━+$)/m).find((one) =>
    [':', ' '].some((after) =>
      one
        .replace(/^\.[\\/]/, '')
        .replaceAll('\\', '/')
        .startsWith(file + after),
    ),
  )
  return part && messageIn(part)
}

function messageIn(report: string): string | undefined {
  return /^ +[×✖] (.*)/m.exec(report)?.[1]
}
