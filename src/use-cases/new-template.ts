import fs from 'node:fs'
import path from 'node:path'
import {modelToTemplate} from '../authoring/model-to-template'
import {readModel} from '../authoring/read-model'
import {writeNewFiles} from '../authoring/write-files'
import {InputError} from '../common/errors'
import {matchPaths, TEMPLATE_COPY} from '../common/paths'
import {relativeWithin, shownPath} from '../disk/native-paths'
import {isFolder, statOf} from '../disk/read-disk'
import {templateRootOf} from '../sources/find-template'
import {loadTemplate} from '../template/load-template'
import {attempt, emptyOutcome, type Outcome} from './outcome'

const CUSTOM_DIR = 'src/custom'

/** Makes a template that reproduces the model. The model is only read. */
export function newTemplate(modelDir: string, templateDir: string): Promise<Outcome> {
  return attempt(templateDir, async () => {
    const place = {file: shownPath(templateDir)}
    if (relativeWithin(modelDir, templateDir) !== undefined) {
      throw new InputError('The template cannot lie inside its model. Choose a directory outside it.', place)
    }
    const wasThere = statOf(templateDir) !== undefined
    if (wasThere && (!isFolder(templateDir) || fs.readdirSync(templateDir).some((name) => name !== '.git'))) {
      throw new InputError('This exists and is not empty. Choose a new directory for the template.', place)
    }
    const modelsTemplate = templateRootOf(path.join(modelDir, TEMPLATE_COPY))
    const customDir = (modelsTemplate && loadTemplate(modelsTemplate).config.data.dirs?.custom) ?? CUSTOM_DIR
    const model = {files: readModel(modelDir, matchPaths([customDir])), dirName: path.basename(modelDir), customDir}
    const files = await modelToTemplate(model, path.basename(templateDir))
    try {
      writeNewFiles(templateDir, files)
    } catch (error) {
      const made = wasThere
        ? [...files.keys()].map((file) => path.join(templateDir, file.split('/')[0] ?? file))
        : [templateDir]
      for (const target of new Set(made)) fs.rmSync(target, {force: true, recursive: true})
      throw error
    }
    return {...emptyOutcome(templateDir), changes: [...files.keys()].map((file) => ({action: 'create', path: file}))}
  })
}
