import {nearMiss} from '../common/suggest'

export interface Remark {
  line: number
  message: string
}

export interface Declaration {
  keyword: Keyword
  words: string[]
  line: number
}

const USAGE = {
  newUserClass: 'CLASS',
  newSource: 'SOURCE CLASS',
  newType: 'TYPE SOURCE PARENT [DATATYPE] [singleRequired]',
  newSelection: 'SOURCE TYPE',
  newConstraint: 'VALUE SOURCE TYPE ID|Value',
  connectSources: 'CHILD PARENT TYPE',
}

export type Keyword = keyof typeof USAGE

function isKeyword(word: string): word is Keyword {
  return Object.hasOwn(USAGE, word)
}

/** Splits a flow file into declarations. Any other line is prose, unless it looks like a slip. */
export function parseFlow(text: string): {declarations: Declaration[]; errors: Remark[]; warnings: Remark[]} {
  const [declarations, errors, warnings]: [Declaration[], Remark[], Remark[]] = [[], [], []]
  for (const [index, content] of text.split(/\r\n|\n|\r/).entries()) {
    const [keyword = '', ...words] = content.trim().split(/\s+/)
    const line = index + 1
    if (!isKeyword(keyword)) {
      const meant = /^\p{L}/u.test(keyword) ? nearMiss(keyword.toLowerCase(), Object.keys(USAGE)) : undefined
      if (meant) warnings.push({line, message: `Skipped "${keyword}". Did you mean "${meant}"?`})
      continue
    }
    const slots = USAGE[keyword].split(' ')
    const fits = words.length >= slots.filter((slot) => !slot.startsWith('[')).length && words.length <= slots.length
    if (fits) declarations.push({keyword, words, line})
    else errors.push({line, message: `Wrong number of words. Write: ${keyword} ${USAGE[keyword]}`})
  }
  return {declarations, errors, warnings}
}
