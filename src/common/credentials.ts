// Any other parameter of a query may be a token, or a part of a signature.
const PLAIN_PARAMETER = /^(?:at|branch|format|path|ref|ref_type|rev|sha|tag|v|version)=/

/** The lock is committed and errors end up in logs, so a token in a URL goes into neither. */
export function withoutCredentials(text: string): string {
  return text
    .replace(/(https?:\/\/)(?:[^/?\s]*|[^/:\s[]*:(?!\d+[/?#])\S*?)@(?=[^/@\s]*(?:[/\s]|$))/gi, '$1')
    .replace(/(?<=:\/\/[^/@:\s]+):[^/\s]*@/g, '@')
    .replace(/(?<=https?:\/\/[^\s?#'"]+)\?([^\s#'"]*)/gi, (_whole, query: string) => {
      const kept = query.split('&').filter((parameter) => PLAIN_PARAMETER.test(parameter))
      return kept.length > 0 ? `?${kept.join('&')}` : ''
    })
}
