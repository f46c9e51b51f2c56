import {counted} from '../../common/names'
import type {Adoption, Notice} from '../../common/report'
import type {Rendered} from '../../pipeline/render-template'
import {entryOfGenerated} from '../../render/generated-file'
import {type Base, isRecognised} from './choose-base'
import {Comparison, isAlike, wordsIn} from './likeness'
import {today} from './project-history'

const WAYS: Record<Base['foundBy'], string> = {
  given: 'as --from says',
  'shared-commit': 'the newest commit that it shares with the source',
  'first-commits': 'which its first commits match best',
  date: 'the newest version on the day of its first commit',
  'todays-files': 'which best matches its files today (in doubt, the older version)',
}

/** Says which version the project starts from, and how far to trust that. */
export function describeBase({foundBy, files}: Base, {version, date}: Adoption, rendered: Rendered): Notice[] {
  const isGuess = foundBy === 'todays-files' && files !== undefined
  const sureness = isGuess && 2 * files.same >= files.all ? 'fairly sure' : 'a rough guess'
  const doubt = `The project has no git history, or only a shallow one, so that is ${sureness}: ${files?.same} of that version's ${counted(files?.all ?? 0, 'file')} are unchanged. If you know better, run ns undo, and adopt with --from.`
  const isKin = foundBy === 'shared-commit' || (files !== undefined && isRecognised(files)) || isLikeProject(rendered)
  return [
    {
      message: `The project starts from ${version}${date ? ` of ${date}` : ''}, ${WAYS[foundBy]}.${isGuess ? ` ${doubt}` : ''}`,
    },
    ...(isKin
      ? []
      : [
          {
            message:
              'The project matches almost nothing in it, and may not come from this starter. ns undo reverses an adoption.',
          },
        ]),
  ]
}

function isLikeProject({files, inputs}: Rendered): boolean {
  const comparison = new Comparison(today(inputs.codeBase.dir))
  for (const file of files) comparison.add(file.path, '', () => wordsIn(entryOfGenerated(file).bytes))
  return isRecognised({
    all: files.length,
    alike: files.filter(({path}) => isAlike(comparison.likenessOf(path, ''))).length,
  })
}
