import {applyIgnoreRules} from '../../codebase/git-ignore'
import {InputError} from '../../common/errors'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {firstCommandsOf} from '../../setup/run-commands'
import {labelOf, type Template} from '../../template/template'
import type {Findings} from './check-sources'

/** A new project must ignore each file that prints a secret. */
export function checkSecretFiles(template: Template, files: readonly GeneratedFile[], {fail, warn}: Findings): void {
  const isIgnored = applyIgnoreRules((path) => {
    const file = files.find((one) => one.path === path)
    return file && entryOfGenerated(file)
  })
  for (const {path, source, secrets} of files.filter((file) => file.secrets && !isIgnored(file.path))) {
    const message = `${path} prints the secret "${secrets?.[0]}", but the template's .gitignore does not have it. Add it there.`
    // A setup command may bring a .gitignore of its own.
    if (firstCommandsOf(template.config.data).length > 0) warn({path: labelOf(template, source), message})
    else fail(new InputError(message, {file: labelOf(template, source)}))
  }
}
