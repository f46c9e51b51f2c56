# Every optional part, and text that needs escaping.
general:
  packageName: '@scope/my.lib'
  description: It's "quoted" */ & <more>
  author: O'Neil & Co
  license: Apache-2.0
  licenseFile: true
  lint: biome
static:
  module:
    delete: {slug: a/b, specs: {summary: It's "quoted" */ & <more>}}
    hidden: {specs: {summary: Not exported., internal: true}}
