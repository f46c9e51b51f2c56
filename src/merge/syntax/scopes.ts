const OPENS = /^(?:ifn?(?:eq|def)\b|#[ \t]*if|if .*\bthen$)/
const TURNS = /^(?:#[ \t]*)?(?:else|elif)\b/
const CLOSES = /^(?:(?:#[ \t]*)?endif|fi|end)\b/

/** For each line, what encloses it with no brackets or indentation: a Dockerfile's stage, or the branch of an `if`. */
export function scopesOf(lines: readonly string[]): string[] {
  let open: string[] = []
  return lines.map((text) => {
    const [line, scope] = [text.trimEnd(), open.join(' ')]
    if (line.startsWith('FROM ')) open = [line]
    else if (OPENS.test(line)) open.push(line)
    else if (TURNS.test(line) && open.length > 0) open.push(`${open.pop()} ${line}`)
    else if (CLOSES.test(line)) open.pop()
    return scope
  })
}
