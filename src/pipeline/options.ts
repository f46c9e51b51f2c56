export interface GenerateOptions {
  /** A directory, a bundled template's name, a git URL, `npm:name[@range]`, a `.tgz`, or `npx:` and a command. */
  template?: string
  /** Fetch the template again from where it came. */
  upgrade?: boolean
  /** With `upgrade`: a ref, a range or `latest`, which the recorded source moves to. */
  to?: string
  /** With `upgrade`: the names of the templates to upgrade, where the code base has several. By default, all. */
  layer?: string[]
  /** Templates to add to the code base, from any source that `template` takes. */
  add?: string[]
  /** The names of added templates to take away. */
  remove?: string[]
  /** A file to write the run to, as Markdown for a pull request. */
  summary?: string
  /** Let a template from git, npm or a tarball run code. */
  trust?: boolean
  noSetup?: boolean
  /** Answers to the questions under `general`. Text is converted to the type of the question. */
  set?: Record<string, unknown>
  /** The file that a new code base's settings start from. */
  ns?: string
  /** A flow file, which gives a new code base its units. */
  flow?: string
  baseApp?: string
  dryRun?: boolean
  /** A dry run in which each change has a unified diff. */
  diff?: boolean
  force?: boolean
  /** Globs that confine `force`. */
  only?: string[]
  /** `ask` needs a terminal, and without one stops. */
  conflicts?: 'ask' | 'markers' | 'stop'
  /** Accept a template of another category. */
  switch?: boolean
}

export interface AdoptOptions extends Pick<GenerateOptions, 'dryRun' | 'flow' | 'ns' | 'set' | 'trust'> {
  /** Any source that `generate` takes. */
  template: string
  /** The commit, tag or version that the project started from. */
  from?: string
  /** Look for that version in the project's history, as is the default for a plain starter. */
  fromBest?: boolean
}

export type UpgradeOptions = Omit<GenerateOptions, 'flow' | 'ns' | 'template' | 'upgrade'>

export interface DiffOptions {
  /** Paths or globs of the files to show. */
  only?: string[]
}

export interface CheckOptions {
  /** Move unsafe changes to safe places. */
  fix?: boolean
  /** For a template: warnings fail. */
  strict?: boolean
  /** For a template: an earlier version, from any source. What an upgrade from it would break are findings. */
  against?: string
  /** For a template: let that version and its own parents run code, if they are fetched. */
  trust?: boolean
}

export interface BackportOptions {
  /** Paths or globs of the code base. Only these are carried, and among them new and deleted files too. */
  only?: readonly string[]
  /** Write nothing, and give each change's diff. */
  dryRun?: boolean
  /** Let the code of the template's parents run. */
  trust?: boolean
}
