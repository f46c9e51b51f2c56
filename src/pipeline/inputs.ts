import type {SettingsFile} from '../codebase/load-code-base'
import type {Notice} from '../common/report'
import type {Lists} from '../setup/listed-dependencies'
import type {LastSteps} from '../setup/post-commands'
import type {SetupResult} from '../setup/setup-result'
import type {ChosenTemplate} from './choose-template'
import type {LockedCodeBase} from './open/baseline'
import type {SetupSteps} from './preparing/choose-setup'
import type {Distrust} from './preparing/settle-trust'
import type {Secrets} from './settings/secrets'

/** What a run renders and plans with. */
export interface Inputs extends Pick<ChosenTemplate, 'newCopy' | 'template'>, Partial<Distrust> {
  codeBase: LockedCodeBase
  settings: SettingsFile
  /** Absent where no file with a secret is to be written. */
  secrets?: Secrets
  /** What the setup commands made. Absent if they did not run. */
  setup?: SetupResult
  lists?: Lists
  lastSteps?: LastSteps & Pick<SetupSteps, 'unseen'> & {installs: boolean}
  notices?: Notice[]
}
