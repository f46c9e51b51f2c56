import fs from 'node:fs'
import path from 'node:path'
import {decode, encode} from '../common/encoding'
import {withScratch} from '../disk/scratch'

/** Opens a text in `$VISUAL` or `$EDITOR`, under a file name that lets the editor colour it. */
export function editText(text: string, name: string): Promise<{text: string} | {problem: string}> {
  return withScratch(async (scratch) => {
    const {execa, parseCommandString} = await import('execa')
    const editor =
      process.env.VISUAL?.trim() || process.env.EDITOR?.trim() || (process.platform === 'win32' ? 'notepad' : 'vi')
    const [program = '', ...options] = parseCommandString(editor)
    const file = path.join(scratch(), name)
    fs.writeFileSync(file, encode(text, 'utf8'))
    const {failed} = await execa(program, [...options, file], {stdio: 'inherit', reject: false})
    if (failed) {
      return {problem: `The editor "${editor}" did not start, or failed. Set VISUAL or EDITOR to choose another.`}
    }
    return {text: decode(fs.readFileSync(file)).text}
  })
}
