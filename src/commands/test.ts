import {createHost} from '../ui/create-host'
import {inspectStyle} from '../ui/report-styles'
import {testDirectory} from '../use-cases/check'
import {BaseCommand, checkedDirsOf, codeArgument, codeFlags, jsonFlag, trustFlag} from './base-command'

export class Test extends BaseCommand {
  static override summary =
    'Check that the code is exactly what the template, the settings and the custom code produce.'
  static override description =
    'Fails on every finding, and writes nothing. This is the command for CI and commit hooks. On a template it is ns check --strict.'
  static override examples = ['ns test', 'ns test api web --json']
  static override strict = false
  static override args = codeArgument
  static override flags = {...trustFlag, ...jsonFlag, ...codeFlags}

  async run(): Promise<void> {
    const {argv, flags} = await this.parse(Test)
    const style = inspectStyle('up to date, and all changes are in safe places')
    await this.report(checkedDirsOf(argv, flags), style, (dir) => testDirectory(dir, flags, createHost(flags)))
  }
}
