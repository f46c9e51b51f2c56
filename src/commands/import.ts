import {Args} from '@oclif/core'
import {importFlow} from '../pipeline/settings/flow-edits'
import {createHost} from '../ui/create-host'
import {QUIET_STYLE} from '../ui/report-styles'
import {changeSettings} from '../use-cases/change-settings'
import {BaseCommand, codeAndFileOf, codeFlags, jsonFlag, leadingCodeArgument, optional} from './base-command'

export class Import extends BaseCommand {
  static override summary = 'Turn a flow file into units in meta/ns.yml.'
  static override description =
    'Importing a file again replaces the units that came from it, and keeps the rest. It does not regenerate.'
  static override examples = ['ns import garden garden.flow']
  static override args = {
    ...leadingCodeArgument,
    flow: Args.string({...optional, description: 'The flow file.'}),
  }
  static override flags = {...jsonFlag, ...codeFlags}

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Import)
    const [codeDir, flow] = codeAndFileOf(args.code, args.flow, flags)
    await this.report([codeDir], QUIET_STYLE, (dir) =>
      changeSettings(dir, createHost(flags), async (draft) => {
        const {settings, edits} = importFlow(draft.settings, flow, draft)
        draft.settings = settings
        await draft.edit(edits)
      }),
    )
  }
}
