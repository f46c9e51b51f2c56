import {type Command, Help} from '@oclif/core'

const GROUPS = {
  'EVERYDAY COMMANDS': ['new', 'adopt', 'status', 'outdated', 'upgrade', 'diff', 'generate', 'test', 'undo'],
  'FOR TEMPLATE AUTHORS': ['newtemplate', 'backport', 'check', 'filediffs', 'context'],
}

/** Lists the commands by who needs them. oclif finds it through `oclif.helpClass` in package.json. */
export class GroupedHelp extends Help {
  protected override formatCommands(commands: Command.Loadable[]): string {
    const grouped = Object.values(GROUPS).flat()
    const others = commands.map(({id}) => id).filter((id) => !grouped.includes(id))
    const width = Math.max(...commands.map(({id}) => id.length))
    const sections = Object.entries({...GROUPS, 'OTHER COMMANDS': others}).flatMap(([title, ids]) => {
      const listed = ids.flatMap((id) => commands.find((command) => command.id === id) ?? [])
      const rows = listed.map((command) => [command.id.padEnd(width), this.summary(command)])
      return rows.length > 0 ? this.section(title, this.renderList(rows, {indentation: 2, spacer: '\n'})) : []
    })
    return sections.join('\n\n')
  }
}
