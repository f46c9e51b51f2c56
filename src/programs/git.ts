/** A hook or a rebase sets these, and they would point any git that ns starts at that repository. */
export const WITHOUT_GIT_VARIABLES = Object.fromEntries(
  [
    ...['DIR', 'COMMON_DIR', 'WORK_TREE', 'IMPLICIT_WORK_TREE', 'INDEX_FILE', 'PREFIX', 'NAMESPACE', 'CONFIG'],
    ...['OBJECT_DIRECTORY', 'ALTERNATE_OBJECT_DIRECTORIES', 'QUARANTINE_PATH', 'GRAFT_FILE', 'SHALLOW_FILE'],
    ...['NO_REPLACE_OBJECTS', 'REPLACE_REF_BASE'],
  ].map((name) => [`GIT_${name}`, undefined]),
)

/** What git says in a folder. Nothing if it has no answer, or is not installed. */
export async function askGit(dir: string, ...args: string[]): Promise<string | undefined> {
  const {execa} = await import('execa')
  const {failed, stdout} = await execa('git', ['-C', dir, ...args], {env: WITHOUT_GIT_VARIABLES, reject: false})
  return failed ? undefined : stdout
}
