import type {XmlElement} from '@rgrove/parse-xml'
import {countOf, once} from '../../common/data'
import {createLineFinder} from '../../common/encoding'
import {baseName} from '../../common/paths'
import type {Language} from './languages'
import {elementsIn, readXml} from './read-xml'
import {scopesOf} from './scopes'

/** A piece of a file that gives one thing its value, such as a dependency, a property or a make target. */
export interface Definition {
  /** Such as `the gem "redis"`. */
  name: string
  /** The name of the one around it. */
  within?: string
  start: number
  end: number
  /** It must stand above its uses. */
  isOrdered?: boolean
}

interface Kind {
  files: RegExp
  what: string
  /** Its groups make the name. */
  pattern: RegExp
  isOrdered?: boolean
}

const MAKEFILE = /(?:^|\/)(?:(?:gnu)?makefile|justfile)$|\.mk$/i

const KINDS: Kind[] = [
  {
    files: /(?:requirements|constraints)[^.]*\.(?:txt|in)$/i,
    what: 'requirement',
    pattern: /^([a-z\d][\w.-]*)(?![\w.+-]*:)[^;#\n]*(;[^#\n]*)?.*/gim,
  },
  {files: /(?:^|\/)go\.mod$/, what: 'module', pattern: /^[ \t]*(?:require[ \t]+)?(\S+\.\S+)[ \t]+v\d[^=\n]*$/gm},
  {
    files: /(?:^|\/)(?:Gemfile|Podfile|gems\.rb)$|\.gemspec$/,
    what: 'gem',
    pattern: /^[ \t]*(?:gem|pod|\w+\.add_\w*dependency)[ (]+["']([^"']+).*/gm,
  },
  {files: /\.gradle(?:\.kts)?$/, what: 'dependency', pattern: /^[ \t]*(\w+)[ (]+(?:\w+\()?["']([\w.-]+):([\w.-]+).*/gm},
  {
    files: /\.gradle(?:\.kts)?$/,
    what: 'dependency',
    pattern: /^[ \t]*(\w+)[ (]+group ?[:=] ?["']([\w.-]+)["'], ?name ?[:=] ?["']([\w.-]+).*/gm,
  },
  {files: /\.gradle(?:\.kts)?$/, what: 'plugin', pattern: /^[ \t]*id[ (]+["']([\w.-]+).*/gm},
  {files: /\.properties$|(?:^|\/)\.tool-versions$/, what: 'key', pattern: /^[ \t]*([^\s#!=:][^\s=:]*)(?:.*\\\n)*.*/gm},
  {files: MAKEFILE, what: 'target', pattern: /^([^\s#=:.][^#=:\n]*):(?![:=]).*(?:\n(?:\t| {2,}).*)+/gm},
  {files: MAKEFILE, what: 'variable', pattern: /^(?:export )?(\w+)[ \t]*[:?]?=(?:.*\\\n)*.*/gm, isOrdered: true},
  // One that reads its earlier value adds to it.
  {
    files: /\.(?:(?:ba|z)?sh|py|tfvars|envrc)$/,
    what: 'variable',
    pattern: /^(?:export |readonly |declare (?:-\w+ )?)?([A-Z_][A-Z\d_]*)(?:: [^=\n]+)?[ \t]*=(?!=|.*\b\1\b).*/gm,
    isOrdered: true,
  },
  {
    files: /(?:^|[/.])(?:Docker|Container)file[^/]*$/,
    what: 'variable',
    pattern: /^(?:ENV|ARG) (\w+)[ =](?!.*\b\1\b).*/gm,
    isOrdered: true,
  },
]

const NAMING_ATTRIBUTES = ['id', 'name', 'key', 'android:name']
const MAVEN_COORDINATES = ['groupId', 'artifactId', 'classifier', 'id']

export function definitionsIn(text: string, path: string, language: Language): Definition[] {
  if (language.parser === 'xml') {
    const root = readXml(text)
    return root ? definitionsBelow(root, '', baseName(path) === 'pom.xml') : []
  }
  const scopeAt = once(() => {
    const [scopes, lineAt] = [scopesOf(text.split('\n')), createLineFinder(text)]
    return (offset: number): string | undefined => scopes[lineAt(offset) - 1]
  })
  return KINDS.filter(({files}) => files.test(path)).flatMap(({what, pattern, isOrdered}) =>
    [...text.matchAll(pattern)].map(({0: whole, index, 1: first = '', 2: second, 3: third}) => {
      const name = [what === 'requirement' ? plainPackageName(first) : first, [second, third].filter(Boolean).join(':')]
        .join(' ')
        .trim()
      const scope = scopeAt()(index)
      return {
        name: `the ${what} "${name}"${scope ? ` under "${scope}"` : ''}`,
        start: index,
        end: index + whole.length,
        isOrdered,
      }
    }),
  )
}

function definitionsBelow(parent: XmlElement, scope: string, isMaven: boolean, within?: string): Definition[] {
  const counts = countOf(elementsIn(parent).map(({name}) => name))
  return elementsIn(parent).flatMap((element) => {
    const {name: tag, attributes, start, end} = element
    const parts = isMaven ? elementsIn(element).filter(({name}) => MAVEN_COORDINATES.includes(name)) : []
    const identity =
      parts.map(({text}) => text.trim()).join(':') ||
      // MSBuild heeds no letter case.
      (attributes.Include ?? attributes.Update)?.toLowerCase() ||
      NAMING_ATTRIBUTES.map((key) => attributes[key]).find(Boolean)
    const own = `${scope}${tag}${identity ? ` ${identity}` : ''}${attributes.Condition ? ` if ${attributes.Condition}` : ''}`
    // Other elements may stand many times, as the items of a list do.
    const isSingle =
      /^(?:properties|PropertyGroup)$/.test(parent.name) || (isMaven && !/(?:s|configuration)$/i.test(parent.name))
    const found = identity || isSingle ? [{name: `the element "${own}"`, within, start, end}] : []
    // Each of two list items with no name has its own elements. MSBuild's groups mean nothing.
    const isSeparate = found.length === 0 && !tag.endsWith('Group') && counts.get(tag) !== 1
    return [...found, ...(isSeparate ? [] : definitionsBelow(element, `${own}/`, isMaven, found[0]?.name ?? within))]
  })
}

/** Python's packages are the same in any letter case and with any separator. */
export function plainPackageName(name: string): string {
  return name.toLowerCase().replace(/[._]/g, '-')
}
