/** The way up from a module's file to the root, for a slug that may have folders in it. */
export function fromModule(slug: string): string {
  return '../'.repeat(slug.split('/').length + 1)
}
