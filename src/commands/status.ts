import {SILENT_HOST} from '../pipeline/host'
import {printStatus} from '../ui/status-report'
import {toReport} from '../use-cases/outcome'
import {statusOf} from '../use-cases/status'
import {BaseCommand, codeArgument, codeDirsOf, codeFlags, jsonFlag} from './base-command'

export class Status extends BaseCommand {
  static override summary = 'Show the template of a code base, its findings, and what to do next.'
  static override description =
    'It needs no network, and exits 0 whatever it finds. Inside a code base, ns alone does the same.'
  static override args = codeArgument
  static override flags = {...jsonFlag, ...codeFlags}

  async run(): Promise<void> {
    const {args, flags} = await this.parse(Status)
    const status = await statusOf(codeDirsOf([args.code], flags)[0], SILENT_HOST)
    if (this.printJson) this.printJson({...toReport([status.outcome]), ok: true, layers: status.layers})
    else printStatus(status)
  }
}
