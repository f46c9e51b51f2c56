const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield arguments eval`.split(/\s+/),
)

/** Makes a name usable for a function. */
export function identifier(name: string): string {
  return RESERVED.has(name) || !/^\p{L}/u.test(name) ? `_${name}` : name
}
