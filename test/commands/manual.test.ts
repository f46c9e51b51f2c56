import fs from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {ROOT} from '../support/project'

const pagesIn = (folder) => fs.readdirSync(path.join(ROOT, folder)).map((name) => `${folder}/${name}`)
const PAGES = [
  'README.md',
  ...pagesIn('docs').filter((file) => file.endsWith('.md')),
  ...pagesIn('templates-sample').map((folder) => `${folder}/README.md`),
].filter((file) => fs.existsSync(path.join(ROOT, file)))

const proseOf = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8').replace(/^```[^]*?^```/gm, '')

/** As GitHub makes them. */
function anchorsOf(file) {
  const headings = proseOf(file).match(/(?<=^#+ ).*/gm) ?? []
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

test('every link of the manual leads to a file and a heading', () => {
  const broken = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.posix.join(path.posix.dirname(page), file) : page
      return fs.existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page} ${link}`
    }),
  )
  expect(broken).toEqual([])
})

test('the table of contents lists every page', () => {
  const contents = proseOf('docs/README.md')
  const pages = PAGES.filter((page) => page.startsWith('docs/')).map((page) => path.basename(page))
  expect(pages.filter((page) => !contents.includes(`](${page})`))).toEqual(['README.md'])
})
