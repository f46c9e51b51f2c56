declare module 'npm-packlist' {
  /** What it reads of an Arborist node, for a package that bundles no dependencies. */
  interface Tree {
    path: string
    package: object
    isProjectRoot: boolean
    edgesOut: Map<string, unknown>
  }

  export default function packlist(tree: Tree): Promise<string[]>
}
