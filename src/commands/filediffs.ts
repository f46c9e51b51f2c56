import {Args, Flags} from '@oclif/core'
import {resolvePath} from '../disk/native-paths'
import {withDownloads} from '../sources/downloads'
import {createHost} from '../ui/create-host'
import {isEmpty, offerPlacements, printFileDiffs} from '../ui/file-diffs-report'
import {isTerminal} from '../ui/terminal'
import {fileDiffs} from '../use-cases/authoring/file-diffs'
import {BaseCommand, jsonFlag, modelFlag, required, trustFlag} from './base-command'

export class FileDiffs extends BaseCommand {
  static override summary = "Show where a template's output differs from a model."
  static override description =
    'It ignores markers and formatting, and exits 0 if nothing else differs. On a terminal it offers what to do with each file that only the model has.'
  static override examples = ['ns filediffs my-template -m my-project']
  static override args = {template: Args.string({...required, description: 'The directory of the template.'})}
  static override flags = {
    ...modelFlag,
    code: Flags.string({
      char: 'c',
      aliases: ['codeDir', 'code-dir'],
      helpValue: 'CODE',
      description: "Render with this code base's settings, in place of the sample's.",
    }),
    full: Flags.boolean({description: 'Show each diff in full.'}),
    ...trustFlag,
    ...jsonFlag,
  }

  async run(): Promise<void> {
    const {args, flags} = await this.parse(FileDiffs)
    const input = {
      templateDir: resolvePath(args.template),
      modelDir: resolvePath(flags.model),
      codeDir: flags.code && resolvePath(flags.code),
    }
    const host = createHost(flags)
    await withDownloads(host, async (downloads) => {
      const first = await fileDiffs(input, {host, downloads, trust: flags.trust})
      let {diffs} = first
      if (this.printJson) this.printJson({ok: isEmpty(diffs), ...diffs})
      else printFileDiffs(diffs, flags)
      if (!flags.json && isTerminal() && (await offerPlacements(diffs.onlyInModel, first.place))) {
        diffs = (await fileDiffs(input, {host, downloads, trust: true})).diffs
        printFileDiffs(diffs, flags)
      }
      process.exitCode = isEmpty(diffs) ? 0 : 1
    })
  }
}
