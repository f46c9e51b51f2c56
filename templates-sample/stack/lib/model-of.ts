import {buildModel, type Model} from './build-model'
import {checkModel} from './check-model'
import type {Context} from './graph'

const models = new WeakMap<object, Model>()

/** All files share one stackInfo, so the model is built once a run. */
export function modelOf(context: Context): Model {
  let model = models.get(context.stackInfo)
  if (!model) {
    model = buildModel(context)
    checkModel(model, context)
    models.set(context.stackInfo, model)
  }
  return model
}
