import {Flags} from '@oclif/core'
import {resolvePath} from '../disk/native-paths'
import {createHost} from '../ui/create-host'
import {carryStyle} from '../ui/report-styles'
import {newTemplate} from '../use-cases/authoring/new-template'
import {nameOf} from '../use-cases/outcome'
import {BaseCommand, jsonFlag, modelFlag, trustFlag} from './base-command'

export class NewTemplate extends BaseCommand {
  static override summary = 'Make a template from an existing project, or update it from a newer one.'
  static override description =
    'The template reproduces the model, with its name as a question. The model is never changed. With --since, ' +
    'what changed between two versions of the model is merged into a template that exists, and your own work on it stays.'
  static override examples = [
    'ns newtemplate -m my-project -t my-template',
    'ns newtemplate -m starter-v2 -t my-template --since starter-v1',
  ]
  static override flags = {
    ...modelFlag,
    template: Flags.string({
      char: 't',
      aliases: ['templateDir', 'template-dir'],
      required: true,
      helpValue: 'DIR',
      description: 'The directory to make, or with --since the template to update.',
    }),
    since: Flags.string({helpValue: 'OLD', description: 'The version of the model that the template has now.'}),
    'dry-run': Flags.boolean({
      aliases: ['dryRun'],
      dependsOn: ['since'],
      description: "With --since, show the diff of the template's sources, and write nothing.",
    }),
    ...trustFlag,
    ...jsonFlag,
  }

  async run(): Promise<void> {
    const {flags} = await this.parse(NewTemplate)
    if (flags.since !== undefined) {
      const {carryModel} = await import('../use-cases/authoring/carry-model')
      const [models, dryRun] = [{oldDir: resolvePath(flags.since), newDir: resolvePath(flags.model)}, flags['dry-run']]
      await this.report([resolvePath(flags.template)], carryStyle(dryRun), (dir) =>
        carryModel(models, dir, {...flags, dryRun}, createHost(flags)),
      )
      return
    }
    await this.report(
      [resolvePath(flags.template)],
      {summary: (outcome) => `${nameOf(outcome)}: the template is ready. Its README.md has the next steps.`},
      (dir) => newTemplate(resolvePath(flags.model), dir),
    )
  }
}
