import {execFileSync} from 'node:child_process'
import {expect, onTestFinished} from 'vitest'
import {BIN} from './project'

/** Runs ns in a real pseudo-terminal, which tmux provides. */
export function openTerminal(project, args) {
  const env = {...project.env, CI: undefined, TMUX: undefined, LC_ALL: 'C.UTF-8'}
  const tmux = (...words) =>
    execFileSync('tmux', ['-S', project.at('tmux'), '-f', '/dev/null', ...words], {env, encoding: 'utf8'})
  const script = 'trap : INT; "$@"; echo "exit code $?"; sleep 600'
  tmux(
    'new-session',
    '-d',
    '-x',
    '160',
    '-y',
    '200',
    '-c',
    project.root,
    'sh',
    '-c',
    script,
    'sh',
    process.execPath,
    BIN,
    ...args,
  )
  onTestFinished(() => void tmux('kill-server'))

  const screen = () => tmux('capture-pane', '-p', '-J')
  const until = (read) => expect.poll(read, {timeout: 30_000, interval: 30})
  /** The question that is waiting for an answer, with its choices. */
  const open = () => /^\? [^]*/m.exec(screen())?.[0] ?? ''
  const press = (...keys) => tmux('send-keys', ...keys)
  const answered = () => screen().match(/^✔/gm)?.length ?? 0
  const submit = async () => {
    const before = answered()
    press('Enter')
    await until(answered).toBeGreaterThan(before)
  }

  return {
    screen,
    press,
    shows: (text) => until(screen).toContain(text),
    asks: (question) => until(open).toContain(question),
    async answer(question, text = '') {
      await until(open).toContain(question)
      if (text) press('-l', text)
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
    exits: (code) => until(screen).toContain(`exit code ${code}\n`),
  }
}
