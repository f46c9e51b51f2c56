import type {SettingsFile} from '../../codebase/load-code-base'
import {own} from '../../common/data'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import type {Config} from '../../template/config-schema'
import {answerRenamesOf} from '../../template/read-config'
import {editSettings} from './complete-settings'

/** Carries answers to the names that `renames.answers` gives them. `old` is the config that the run replaces. */
export async function renameAnswers(
  given: SettingsFile,
  config: Config,
  old?: Config,
): Promise<{settings: SettingsFile; notices: Notice[]}> {
  const renames = answerRenamesOf(config)
  const isQuestion = (name: string): boolean => own(config.general, name) !== undefined
  const lastNameOf = (name: string, seen: string[] = []): string => {
    const next = renames.get(name) ?? name
    return isQuestion(next) || seen.includes(next) ? next : lastNameOf(next, [...seen, next])
  }
  // A name that is still a question has a new meaning, and its answer moves only in the upgrade that brings that.
  const pending = [...renames.keys()].filter(
    (name) => !isQuestion(name) || (old !== undefined && answerRenamesOf(old).get(name) !== renames.get(name)),
  )

  let settings = given
  const notices: Notice[] = []
  const isAnswered = (name: string): boolean => (own(settings.data.general, name) ?? null) !== null
  const left = new Set(pending.filter(isAnswered))
  // A name that another answer takes is freed first.
  const nextFree = (): string | undefined => [...left].find((name) => !isAnswered(lastNameOf(name)))
  for (let from = nextFree(); from !== undefined; from = nextFree()) {
    left.delete(from)
    settings = await carry(settings, from, lastNameOf(from))
    notices.push({message: `The answer general.${from} of ns.yml is now general.${lastNameOf(from)}.`})
  }
  return {settings, notices}
}

async function carry(settings: SettingsFile, from: string, to: string): Promise<SettingsFile> {
  try {
    return await editSettings(settings, [
      {path: ['general', to], value: undefined},
      {path: ['general', from], renameTo: to},
    ])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    // The old key comes from an anchor, and has to stay there.
    return editSettings(settings, [{path: ['general', to], value: own(settings.data.general, from)}])
  }
}
