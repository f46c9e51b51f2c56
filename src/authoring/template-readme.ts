export function templateReadme(templateName: string, projectName: string): string {
  return `# ${templateName}

A template for \`ns\` (npm: \`ns-regen\`), made from the project \`${projectName}\`. From this directory:

\`\`\`sh
ns new ../my-project -t .
\`\`\`

It asks for the project's name, which is that of the new directory by default, and uses the answer wherever the model had its own name, \`${projectName}\`.

| Path | Holds |
| --- | --- |
| \`config.yml\` | The questions, and the setup that a new code base gets. |
| \`sample.ns.yml\` | The first settings of a new code base. |
| \`standard/\` | The project's files. \`x.hbs\` is rendered to \`x\`; other files are copied. |
| \`general/packageInfo.json.hbs\` | The keys of \`package.json\`, if the project has one. |

## Working on it

- Give people a place for their own code: write \`{{custom name}}\` in a \`.hbs\` file.
- \`ns check .\` finds mistakes in the template, with the sample settings and those in \`scenarios/*.yml\`.
- \`ns filediffs . -m MODEL\` shows where the output differs from the model.
- \`ns generate ../my-project -t . --noSetup --watch\` applies each edit as you save it.
- \`ns backport ../my-project -t .\` carries the edits that were made in a project into the template.
- \`ns newtemplate -m NEW -t . --since OLD\` carries in what changed between two versions of the model.
`
}
