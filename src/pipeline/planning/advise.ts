import {readGitIgnore} from '../../codebase/git-ignore'
import {laterSetting} from '../../codebase/later-settings'
import {asText} from '../../common/data'
import type {Write} from '../../common/entry'
import {baseName, isWithin, LOCK_FILE, META, PACKAGE_FILE, TEMPLATE_COPY, TEMPLATE_PACK} from '../../common/paths'
import type {Notice} from '../../common/report'
import {peekJsonObject} from '../../merge/data/json-text'
import {isDependency, isNewMajor} from '../../merge/package/dependencies'
import {keysOfPackage, pathOfKey} from '../../merge/package/package-keys'
import {findLostUses} from '../../plan/find-lost-uses'
import type {Plan} from '../../plan/plan'
import {changesDependencies} from '../../setup/install'
import {describeEntry, stillOpen} from '../../setup/listed-dependencies'
import {IF_PLAIN} from '../../sources/fetch-template'
import {isPlain} from '../../template/plain-starter'
import {copyOf} from '../../template/template'
import type {Inputs} from '../inputs'
import {isBeingMade} from '../open/baseline'
import {noticeOfCopyEdits, warnOfReach} from '../open/guard-copy'
import type {GenerateOptions} from '../options'
import type {Rendered} from '../render-template'
import {findBrokenUses} from './find-broken-uses'
import {noticesOfReplaced} from './find-replaced'
import type {CodePlan} from './plan-code'

/** What a person should know or do about a plan that goes ahead. It reads the disk, and so comes before the writes. */
export function adviseOn(plan: Plan, planned: CodePlan, rendered: Rendered, {dryRun}: GenerateOptions): Notice[] {
  const {inputs, packageJson} = rendered
  const {codeBase, newCopy, template} = inputs
  const givesNothing =
    planned.generated.length + packageJson.offer.template.size === 0 &&
    !isPlain(template) &&
    !template.config.data.setupSequence
  const open = stillOpen(inputs.lists, packageJson.offer).map(describeEntry)
  const unknown = `The version of ${open.join(', ')} must be looked up, which only a run with setup does.`
  return [
    ...(newCopy || plan.changes.length === 0 ? [] : noticeOfCopyEdits(codeBase)),
    ...(newCopy && givesNothing
      ? [{message: `The template generates no file. ${IF_PLAIN}${dryRun ? '' : ' Run ns undo first.'}`}]
      : []),
    ...noticesOfReplaced(rendered),
    ...(isPlain(template) ? plan.writes.flatMap(noticeOfMajors) : []),
    ...findLostUses(plan, planned.generated, planned.context.disk),
    ...(isBeingMade(codeBase) ? [] : findBrokenUses(plan.writes, planned.context, codeBase.dir)),
    ...(open.length > 0 ? [{path: PACKAGE_FILE, message: unknown}] : []),
    ...(dryRun ? noticesOfPreview(plan, inputs) : []),
  ]
}

/** A starter has no changelog that would tell of them. Below 1.0, npm takes the second number for the major one. */
function noticeOfMajors({path, before, after}: Write): Notice[] {
  if (baseName(path) !== PACKAGE_FILE || isWithin(path, META) || !before) return []
  const [old, next] = [before, after].map((entry) => keysOfPackage(peekJsonObject(entry?.bytes)))
  const moves = [...(next ?? [])].flatMap(([key, range]) => {
    const [was, name] = [old?.get(key), pathOfKey(key).at(-1)]
    return isDependency(pathOfKey(key)) && isNewMajor(range, was) ? `${name} ${asText(was)} to ${asText(range)}` : []
  })
  const message = `These dependencies move to a new major version, which may break your code: ${moves.join(', ')}.`
  return moves.length > 0 ? [{path, message}] : []
}

/** What the real run would do beyond the plan. A migration gets no command line, or it would be run twice. */
function noticesOfPreview({writes}: Plan, {codeBase, lastSteps}: Inputs): Notice[] {
  const {unseen = [], skipped = [], installs} = lastSteps ?? {}
  const install = installs ? 'and the run would install them' : 'so you would have to install them'
  return [
    ...unseen.map((command) => ({message: `This preview leaves out what this setup command would make: ${command}`})),
    ...(changesDependencies(writes, codeBase.dir)
      ? [{path: PACKAGE_FILE, message: `The dependencies would change, ${install}.`}]
      : []),
    ...skipped.map(({program}) => ({
      message: `The upgrade may have to run "${program.title}", for version ${program.since}.`,
    })),
  ]
}

/** What git or a formatter would do to `meta`, as the run leaves it. */
export function warnOfMeta({codeBase, template, settings}: Inputs): Notice[] {
  const isPacked = laterSetting(settings.data, 'packTemplate')
  const isGitIgnored = readGitIgnore(codeBase.dir)
  const copy = isPacked ? [TEMPLATE_PACK] : [...copyOf(template).keys()].map((file) => `${TEMPLATE_COPY}/${file}`)
  const [first, ...others] = [codeBase.settingsPath, LOCK_FILE, ...copy].filter((file) => isGitIgnored(file))
  const which = others.length > 0 ? `this and ${others.length} more files of meta/` : 'this'
  const message = `A .gitignore keeps ${which} out of a commit, but a clone needs all of meta/. Change the rule, or use git add --force.`
  return [
    ...(first === undefined ? [] : [{path: first, message}]),
    ...(isPacked ? [] : warnOfReach({...codeBase, installedFiles: copyOf(template), pack: undefined})),
  ]
}
