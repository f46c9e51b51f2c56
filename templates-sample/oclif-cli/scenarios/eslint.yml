general: {packageName: linted, binName: linted, license: ISC, licenseFile: true, ci: true, lint: eslint}
static:
  command:
    ping: {specs: {summary: No arguments and no flags.}}
