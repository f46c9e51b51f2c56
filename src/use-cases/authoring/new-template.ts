import fs from 'node:fs'
import path from 'node:path'
import {modelToTemplate} from '../../authoring/model-to-template'
import {readModel} from '../../authoring/read-model'
import {writeNewFiles} from '../../authoring/write-files'
import {isCodeBase} from '../../codebase/load-code-base'
import {InputError} from '../../common/errors'
import {matchPaths} from '../../common/paths'
import {relativeWithin, shownPath} from '../../disk/native-paths'
import {isFolder, statOf} from '../../disk/read-disk'
import {openCodeBase} from '../../pipeline/open/open-code-base'
import {outerFolderOf} from '../../template/template'
import {attempt, emptyOutcome, type Outcome} from '../outcome'

const CUSTOM_DIR = 'src/custom'

/** Makes a template that reproduces the model. The model is only read. */
export function newTemplate(modelDir: string, templateDir: string): Promise<Outcome> {
  return attempt(templateDir, async () => {
    const place = {file: shownPath(templateDir)}
    if (relativeWithin(modelDir, templateDir) !== undefined) {
      throw new InputError('The template cannot be inside its model. Choose a directory outside it.', place)
    }
    const wasThere = statOf(templateDir) !== undefined
    if (wasThere && (!isFolder(templateDir) || fs.readdirSync(templateDir).some((name) => name !== '.git'))) {
      throw new InputError('This exists and is not empty. Choose a new directory for the template.', place)
    }
    const customDir = customDirOf(modelDir) ?? CUSTOM_DIR
    const model = {files: readModel(modelDir, matchPaths([customDir])), dirName: path.basename(modelDir), customDir}
    const {files, notices} = await modelToTemplate(model, nameOf(templateDir))
    try {
      writeNewFiles(templateDir, files)
    } catch (error) {
      const made = wasThere
        ? [...files.keys()].map((file) => path.join(templateDir, file.split('/')[0] ?? file))
        : [templateDir]
      for (const target of new Set(made)) fs.rmSync(target, {force: true, recursive: true})
      throw error
    }
    return {
      ...emptyOutcome(templateDir),
      notices,
      changes: [...files.keys()].map((file) => ({action: 'create', path: file})),
    }
  })
}

/** One in `template/` or `src/template/` is named after its repository. */
function nameOf(templateDir: string): string {
  return path.basename(outerFolderOf(templateDir)) || path.basename(templateDir)
}

/** A model may itself be a code base. */
function customDirOf(modelDir: string): string | null | undefined {
  const codeBase = isCodeBase(modelDir) ? openCodeBase(modelDir) : undefined
  return codeBase?.installedFiles.size ? codeBase.installed().config.data.dirs?.custom : undefined
}
