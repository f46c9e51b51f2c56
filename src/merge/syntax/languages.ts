import {baseName} from '../../common/paths'

export type DataFormat = 'env' | 'ignore' | 'ini' | 'json' | 'settings' | 'toml' | 'yaml'

/** What the merge knows of a file's language. */
export interface Language {
  /** Set for a data file. `settings` is INI in which no value runs over several lines. */
  format?: DataFormat
  parser?: 'javascript' | 'python' | 'typescript' | 'xml'
  /** What gives a line its parent. Brackets count beside indentation and tables too. */
  blocks: 'brackets' | 'indentation' | 'none' | 'tables'
  indentationHasMeaning?: boolean
  /** Whether `a=1` and `a = 1` mean the same, and a line may be broken anywhere. */
  isSpacingFree?: boolean
  lineComments?: readonly string[]
  blockComment?: readonly [open: string, close: string]
  quotes?: string
  /** The quotes of strings that may hold line breaks. */
  longQuotes?: readonly string[]
}

const C_LIKE: Language = {blocks: 'brackets', isSpacingFree: true, lineComments: ['//'], blockComment: ['/*', '*/']}
const SCRIPT: Language = {blocks: 'indentation', lineComments: ['#']}
const INDENTED: Language = {...SCRIPT, indentationHasMeaning: true}
const INI: Language = {blocks: 'tables', lineComments: ['#', ';']}
const TRIPLE_QUOTES = ['"""', "'''"]
const JSON_DATA: Language = {...C_LIKE, format: 'json'}
const YAML_DATA: Language = {...INDENTED, format: 'yaml'}
const UNKNOWN: Language = {blocks: 'indentation'}
const MARKUP: Language = {...UNKNOWN, blockComment: ['<!--', '-->']}

const BY_NAME: [RegExp, Language][] = [
  [/\.(?:[cm]?js|jsx)$/, {...C_LIKE, parser: 'javascript', longQuotes: ['`']}],
  [/\.(?:[cm]?ts|tsx)$/, {...C_LIKE, parser: 'typescript', longQuotes: ['`']}],
  [/\.py[iw]?$/, {...INDENTED, parser: 'python', isSpacingFree: true, longQuotes: TRIPLE_QUOTES}],
  [/\.(?:json[c5]?|webmanifest|code-workspace|code-snippets)$/, JSON_DATA],
  [/\.(?:ya?ml|cff)$|^\.(?:clang-format|clang-tidy|condarc|yamllint)$/, YAML_DATA],
  [/\.toml$|^pipfile$/, {format: 'toml', blocks: 'tables', lineComments: ['#'], longQuotes: TRIPLE_QUOTES}],
  [/\.(?:ini|cfg)$|^\.?(?:coveragerc|flake8|pylintrc)$/, {...INI, format: 'ini', indentationHasMeaning: true}],
  [/^\.(?:editorconfig|npmrc)$/, {...INI, format: 'settings'}],
  [/\.env$|^\.env\.(?!.*sh$)/, {format: 'env', blocks: 'none', lineComments: ['#']}],
  [/\.[\w-]*ignore$/, {format: 'ignore', blocks: 'none', lineComments: ['#'], quotes: ''}],
  [/\.go$/, {...C_LIKE, longQuotes: ['`']}],
  [/\.rs$/, {...C_LIKE, quotes: '"'}],
  [
    /\.(?:c|cc|cpp|cs|dart|gradle|groovy|h|hpp|java|kts?|nf|php|prisma|proto|scala|swift)$/,
    {...C_LIKE, longQuotes: TRIPLE_QUOTES},
  ],
  [/\.(?:css|less|scss)$/, {...C_LIKE, isSpacingFree: false, lineComments: []}],
  [/\.(?:graphql|gql|hcl|tf)$/, {...SCRIPT, blocks: 'brackets', longQuotes: ['"""']}],
  [/\.(?:coffee|elm|fs|haml|hs|jade|mk|nim|pug|sass|slim|styl)$|^(?:(?:gnu)?makefile|justfile|snakefile)$/, INDENTED],
  [/\.(?:bash|exs?|pl|ps1|r|rb|sh|zsh)$|^(?:dockerfile|gemfile|rakefile)/, SCRIPT],
  [
    /\.(?:xml|svg|xaml|xsd|xslt?|(?:cs|fs|vb|vcx)proj|props|targets|nuspec|plist|resx)$|(?:web|app|nuget|packages)\.config$/i,
    {...MARKUP, parser: 'xml'},
  ],
  [/\.(?:html?|svelte|vue)$/, MARKUP],
  [
    /\.(?:adoc|markdown|mdx?|rst|txt)$|^(?:authors|changelog|changes|licen[cs]e|readme)$/,
    {blocks: 'none', isSpacingFree: true},
  ],
]

const JSON_OR_YAML =
  /^\.(?:commitlint|eslint|lintstaged|markdownlint|mocha|nyc|postcss|prettier|release|remark|stylelint)rc$/

/** The name decides; for a dot file such as `.babelrc`, so does the text. */
export function languageOf(path: string, text: string): Language {
  const name = baseName(path).toLowerCase()
  const known = BY_NAME.find(([pattern]) => pattern.test(name))?.[1]
  if (known || !/^\.[^.]+$/.test(name)) return known ?? UNKNOWN
  if (/^\s*(?:\{\s*["}]|\[\s*["{\]])/.test(text.replace(/^[ \t]*\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))/gm, ''))) {
    return JSON_DATA
  }
  return JSON_OR_YAML.test(name) ? YAML_DATA : UNKNOWN
}
