const DECLARED =
  /\bexport\s+(?:(?:declare|abstract|async|const(?=\s+enum))\s+)*(?:function[\s*]+|(?:class|const|let|var|type|interface|enum|namespace)\s+)([\w$]+)/g
const LISTED = /\bexport\s*(?:type\s*)?\{([^}]*)\}/g
/** These export names that the patterns above do not show. */
const UNCLEAR =
  /\bexport\s*(?:type\s*)?[*=]|\bexport\s+(?:const|let|var)\s*(?:[[{]|[^\n([{<]*,\s*[\w$]+\s*=)|\bexports\b/

/** The names that a JavaScript or TypeScript module exports, where its text tells them all. */
export function exportsOf(text: string): Set<string> | undefined {
  if (!/^\s*export\b/m.test(text) || UNCLEAR.test(text)) return undefined
  const declared = [...text.matchAll(DECLARED)].map(([, name = '']) => name)
  const listed = [...text.matchAll(LISTED)].flatMap(([, list = '']) => list.match(/[\w$]+(?![\w$]|\s+as\b)/g) ?? [])
  return new Set(['default', ...declared, ...listed])
}
