import type {XmlElement} from '@rgrove/parse-xml'
import {STAND_IN} from '../regions/stand-ins'
import {loadParser} from './load-parser'

/** The root element. Nothing if the text is not well-formed. */
export function readXml(text: string): XmlElement | undefined {
  const {parseXml, XmlError} = loadParser.xml()
  const blanked = text.replace(STAND_IN, (found) => ' '.repeat(found.length)).replace(/[\uDC80-\uDCFF]/gu, '?')
  try {
    return parseXml(blanked, {ignoreUndefinedEntities: true, includeOffsets: true}).root ?? undefined
  } catch (error) {
    if (error instanceof XmlError || error instanceof RangeError) return undefined
    throw error
  }
}

export function elementsIn({children}: XmlElement): XmlElement[] {
  return children.filter((child): child is XmlElement => child.type === 'element')
}

/** Whether some lines hold whole elements, and nothing else but comments. */
export function areWholeElements(lines: string): boolean {
  const root = readXml(`<lines>${lines}</lines>`)
  return (
    root !== undefined &&
    root.children.every((child) => !('text' in child) || child.type === 'element' || child.text.trim() === '')
  )
}
