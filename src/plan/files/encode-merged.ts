import {encode, RAW_BYTE, toLf, withLineEnd} from '../../common/encoding'
import type {TextForm} from '../../common/text-form'
import type {Versions} from '../../merge/versions'

const RAW_BYTES = new RegExp(`${RAW_BYTE.source}+`, 'gu')

/** The form that a file is to have. It follows the template's, unless the user or git had converted the file. */
export function followForm({old, mine, next}: Versions<TextForm>): TextForm {
  return {
    encoding: mine.encoding === old.encoding ? next.encoding : mine.encoding,
    lineEnd: mine.lineEnd === old.lineEnd ? next.lineEnd : mine.lineEnd,
  }
}

/** Gives a merged text one encoding. `isGuessed` is set where that took reading one side's bytes as Western European. */
export function encodeMerged(merged: string, forms: Versions<TextForm>): {bytes: Buffer; isGuessed: boolean} {
  const wanted = followForm(forms)
  const text = wanted.lineEnd === forms.mine.lineEnd ? merged : withLineEnd(toLf(merged), wanted.lineEnd)
  if (![forms.mine, forms.next].some(({encoding}) => encoding === 'latin1')) {
    return {bytes: encode(text, wanted.encoding), isGuessed: false}
  }
  const letters = text.replace(RAW_BYTES, '')
  const beyond = wanted.encoding === 'latin1' && forms.mine.encoding === 'latin1' ? /[^\0-\xff]/ : /[^\0-\x7f]/
  if (
    /^(?:latin1|utf8)$/.test(wanted.encoding) &&
    !beyond.test(letters) &&
    (wanted.encoding === 'latin1' || forms.next.encoding === 'latin1')
  ) {
    return {bytes: encode(text, 'latin1'), isGuessed: false}
  }
  const read = text.replace(RAW_BYTES, (run) =>
    new TextDecoder('windows-1252').decode(Buffer.from(run, 'latin1'), {stream: true}),
  )
  return {bytes: encode(read, wanted.encoding === 'latin1' ? 'utf8' : wanted.encoding), isGuessed: read !== text}
}
