import {asText, entriesOf, own, type Data} from '../../common/data'
import type {Config, Spec} from '../config-schema'

export function isSecret(spec: Spec | null | undefined): boolean {
  return spec?.secret === true
}

/** The secret questions. One that has an answer in ns.yml is no secret any more, and works like any other. */
export function secretsOf(config: Config, answers?: Data | null): [name: string, spec: Spec][] {
  return entriesOf(config.general).flatMap(([name, spec]): [string, Spec][] =>
    spec && isSecret(spec) && (own(answers, name) ?? null) === null ? [[name, spec]] : [],
  )
}

/** What is wrong with an answer, without the answer if it is a secret. Each problem begins with it. */
export function unquoted(problem: string, spec: Spec): string {
  if (!isSecret(spec)) return problem
  return problem.replace(/^(?:".*"|\[.*\]|\{.*\}|-?\d\S*) (?=is |has |does )/s, 'the secret ')
}

/** What is shown in the place of a secret. */
export function maskOf(name: string): string {
  return `<${name}>`
}

export function hideSecrets(text: string, secrets: Data | undefined): string {
  return entriesOf(secrets)
    .map(([name, value]) => [name, asText(value)] as const)
    .filter(([, value]) => value !== '')
    .sort(([, a], [, b]) => b.length - a.length)
    .reduce((rest, [name, value]) => rest.replaceAll(value, () => maskOf(name)), text)
}
