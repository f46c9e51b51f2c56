import {readGitIgnore} from '../../codebase/git-ignore'
import {laterSetting} from '../../codebase/later-settings'
import {LOCK_FILE} from '../../common/paths'
import {hashOfCopy, hashTemplate} from '../../lock/template-hashes'
import {lockWrites, settingsWrites} from '../../plan/meta/meta-writes'
import {planAttributes} from '../../plan/meta/plan-attributes'
import {planTemplateCopy} from '../../plan/meta/plan-template-copy'
import {withOrigins} from '../../sources/versions/origins'
import {ORDER_FILE} from '../../template/layers/members'
import {copyOf} from '../../template/template'
import {hasCode} from '../../trust/confirm-trust'
import {newLayersOf, staysInCopy} from '../choose-template'
import {isNew} from '../open/open-code-base'
import {projectNameOf} from '../open/project-name'
import type {Rendered} from '../render-template'
import {isConverted} from './keep-forms'
import type {CodePlan} from './plan-code'

/** Adds what goes into `meta` to a plan: the copy of the template, ns.yml and the lock. */
export function planMeta({context, lock}: CodePlan, {inputs, files}: Rendered): void {
  const {codeBase, template, settings, newCopy} = inputs
  const {plan} = context
  const copies = {
    installed: codeBase.installedFiles,
    pack: codeBase.pack,
    newCopy: newCopy && copyOf(template),
    isToBePacked: laterSetting(settings.data, 'packTemplate') ?? false,
    isGitIgnored: readGitIgnore(codeBase.dir),
    isConverted: isConverted(codeBase),
  }
  planTemplateCopy(copies, context)
  // With no lock, nothing tells whether somebody had edited the copy.
  if (newCopy && codeBase.locks.length === 0 && !isNew(codeBase)) plan.displaces = true
  for (const write of settingsWrites(codeBase, settings)) plan.writeQuietly(write)

  const projectName = newLayersOf(newCopy).some(({gives}) => gives === 'all')
    ? projectNameOf(codeBase)
    : lock.template.projectName
  const record = {...lock.template, untrusted: inputs.staysUntrusted || undefined, projectName}
  // A template that stays keeps its hashes, so that an edit made in its copy is still known as one.
  const stays = ([file]: [string, unknown]): boolean => staysInCopy(file, newCopy)
  const templateFiles = newCopy
    ? new Map([
        ...[...lock.templateFiles].filter(stays),
        ...hashTemplate(new Map([...copyOf(template)].filter((file) => !stays(file)))),
      ])
    : lock.templateFiles
  const nextLock = {
    ...lock,
    templateFiles,
    template: newCopy ? {...withOrigins(record, newCopy), copy: hashOfCopy(templateFiles)} : record,
  }
  // What counts is what git will ignore once this run has written.
  const isGitIgnored = readGitIgnore(codeBase.dir, {planned: (path) => plan.writeTo(path)})
  const lockInput = {isGitIgnored, generated: files, migrates: plan.changesAnything()}
  for (const write of lockWrites(codeBase, nextLock, lockInput)) plan.writeQuietly(write)
  if (plan.writesTo(LOCK_FILE)) {
    planAttributes({hasCode: hasCode(template), hasAdded: copyOf(template).has(ORDER_FILE)}, context)
  }
}
