# Every optional part, each kind of parameter, and text that needs escaping.
general:
  packageName: '@scope/my.tool'
  binName: my-tool
  description: It's "quoted" */ & <more>
  author: O'Neil & Co
  license: BSD-3-Clause
  licenseFile: true
  ci: true
  lint: biome
static:
  command:
    setConfig:
      slug: config/set
      specs:
        summary: It's "quoted" */ & <more>
        args: [{name: key, required: true, options: [a, b]}]
        flags:
          - {name: dry-run, type: boolean}
          - {name: count, type: integer, char: c, default: 2}
          - {name: tag, type: string, multiple: true}
