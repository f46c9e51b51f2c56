import {importsIn} from './imports'
import type {Language} from './languages'
import type {ScannedLine} from './scan-lines'

const NAME = /[A-Za-z_$][\w$]*/g
const DECLARATION =
  /\b(?:const|let|var|function|class|interface|type|enum|namespace|def|fn|func|struct)[\s*]+([A-Za-z_$][\w$]*)/g
const DESTRUCTURING = /\b(?:const|let|var)\s*[{[]([^=;]*)[}\]]\s*[:=]/g
const METHOD = /^[ \t]+(?:(?:async|static|private|protected|public|readonly|override) )*([\w$]+)(?:\(.*\{| ?[:=] .*)$/gm
const ASSIGNMENT = /^(?:export )?([A-Za-z_]\w*)(?:: .*?)? ?(?:=(?!=)|\(\) ?\{)/gm
const WHOLE_IMPORT = /^[ \t]*(?:import|use)[ \t]+(?:\* as )?([\w$.:, ]+?)(?: from .*|;)?[ \t]*$/gm
const GO_IMPORT = /^(?:import |\t)(?:(\w+) )?"(?:[^"]*\/)?(\w+)"$/gm

/** The names that a text imports or declares, as far as its lines tell without a parser. A member is `this.name`. */
export function declaredNames(text: string, language: Language): Set<string> {
  const groupsOf = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map(([, first, second]) => first ?? second ?? '')
  const lastNames = (list: string): string[] =>
    list.split(',').map((part) => part.replace(/=.*/s, '').match(NAME)?.at(-1) ?? '')
  const isPython = language.parser === 'python'
  return new Set([
    ...importsIn(text, language).flatMap(({names, defaultName = ''}) => [...names.flatMap(lastNames), defaultName]),
    // Python's `import a.b` gives the name `a`.
    ...groupsOf(WHOLE_IMPORT).flatMap((list) => lastNames(isPython ? list.replace(/\.[\w.]+/g, '') : list)),
    ...groupsOf(DESTRUCTURING).flatMap(lastNames),
    ...[DECLARATION, ASSIGNMENT, GO_IMPORT].flatMap(groupsOf),
    ...groupsOf(isPython ? /^[ \t]+(?:async )?def (\w+)/gm : METHOD).map((name) => `this.${name}`),
  ])
}

/** The names that a line uses: not those in comments and strings, or of another object's members. */
export function usedNames({code, strings}: ScannedLine): string[] {
  const inStrings = strings.flatMap((string) =>
    [...string.matchAll(/(?:\$\{?|\{)([A-Za-z_]\w*)/g)].map(([, name = '']) => name),
  )
  const plain = code.replace(/\bself\./g, 'this.').replace(/([{,]\s*|^)[\w$]+\??:(?!:)/g, '$1')
  return [
    ...(plain.match(/\bthis\.[\w$]+|(?<![\w$]|[^.]\.|^\.)[A-Za-z_$][\w$]*/g) ?? []).flatMap((name) => [
      name,
      name.replace(/^\$/, ''),
    ]),
    ...inStrings,
  ]
}
