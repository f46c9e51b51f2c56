/* eslint-disable @typescript-eslint/no-require-imports -- The plan is synchronous, and most runs need no parser. */
import type * as Babel from '@babel/parser'
import type * as Python from '@lezer/python'
import type * as Xml from '@rgrove/parse-xml'
import type * as Toml from 'toml-eslint-parser'
import type * as Yaml from 'yaml'

export const loadParser = {
  javascript: () => require('@babel/parser') as typeof Babel,
  python: () => require('@lezer/python') as typeof Python,
  toml: () => require('toml-eslint-parser') as typeof Toml,
  xml: () => require('@rgrove/parse-xml') as typeof Xml,
  yaml: () => require('yaml') as typeof Yaml,
}
