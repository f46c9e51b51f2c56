import {expect} from 'vitest'
import * as library from '../../src/index'
import {Publisher} from './publishing'

/** Ten lines, each with its number. */
export function lines(word, count = 10) {
  return Array.from({length: count}, (_, index) => `${word} ${index + 1}\n`).join('')
}

export function json(value) {
  return `${JSON.stringify(value, undefined, 2)}\n`
}

/** A plain starter in the repository `tpl`, and a place for its project in `app`. */
export class Starter extends Publisher {
  constructor(files = {}) {
    super()
    this.remove('tpl')
    this.first = this.commitOn('2023-01-10', {'README.md': lines('about'), 'ci.txt': lines('step'), ...files})
  }

  commitOn(day, files = {}, repository = 'tpl') {
    this.env = {...this.env, GIT_AUTHOR_DATE: `${day}T12:00Z`, GIT_COMMITTER_DATE: `${day}T12:00Z`}
    return this.release(undefined, files, {repository})
  }

  /** As GitHub's "Use this template" does: the files, with no history. */
  copyTo(dir) {
    this.copy('tpl', dir)
    this.remove(`${dir}/.git`)
  }

  async adopt(options = {}, dir = 'app') {
    const {error, results} = await library.adopt(this.at(dir), {template: this.url(), ...options})
    expect(error).toBeUndefined()
    return results[0]
  }
}

export async function started(files = {}) {
  const starter = new Starter(files)
  await starter.generate({template: starter.url()})
  return starter
}
