import {spawn} from '@lydell/node-pty'
import xterm from '@xterm/headless'
import {expect, onTestFinished} from 'vitest'
import {BIN} from './project'

const KEYS = {Enter: '\r', Down: '\u001B[B', Space: ' ', 'Ctrl-U': '\u0015', 'Ctrl-C': '\u0003'}

/** Runs ns in a real pseudo-terminal, with an emulator to read the screen from. */
export function openTerminal(project, args) {
  const size = {cols: 160, rows: 200}
  const emulator = new xterm.Terminal({...size, allowProposedApi: true})
  const env = {...project.env, CI: '', TERM: 'xterm-256color'}
  const child = spawn(process.execPath, [BIN, ...args], {...size, cwd: project.root, env})
  let exitCode
  child.onData((data) => emulator.write(data))
  child.onExit((exit) => (exitCode = exit.exitCode))
  onTestFinished(() => void (exitCode ?? child.kill('SIGKILL')))

  const lineAt = (row) => emulator.buffer.active.getLine(row).translateToString(true)
  const screen = () => Array.from({length: emulator.buffer.active.length}, (_, row) => lineAt(row)).join('\n')
  const until = (read) => expect.poll(read, {timeout: 30_000, interval: 30})
  /** The question that is waiting for an answer, with its choices. */
  const open = () => /^\? [^]*/m.exec(screen())?.[0] ?? ''
  const press = (...keys) => keys.forEach((key) => child.write(KEYS[key] ?? key))
  const answered = () => screen().match(/^✔/gm)?.length ?? 0
  const submit = async () => {
    const before = answered()
    press('Enter')
    await until(answered).toBeGreaterThan(before)
  }

  return {
    press,
    screen,
    shows: (text) => until(screen).toContain(text),
    asks: (question) => until(open).toContain(question),
    async answer(question, text = '') {
      await until(open).toContain(question)
      if (text) press(text)
      await submit()
    },
    async choose(question, choice) {
      await until(open).toContain(question)
      await until(open).toContain('❯')
      const selected = () => /^❯ *(.*)/m.exec(open())?.[1] ?? ''
      for (let current = selected(); !current.startsWith(choice); current = selected()) {
        press('Down')
        await until(() => selected() || current).not.toBe(current)
      }
      await submit()
    },
    exits: (code) => until(() => exitCode).toBe(code),
  }
}
