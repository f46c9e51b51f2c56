export const MIB = 2 ** 20

export const LIMITS = {
  yamlBytes: 32 * MIB,
  yamlNodes: 5_000_000,
  hierarchyLevels: 100,
  renderedBytes: 64 * MIB,
  generatedFiles: 200_000,
  partialDepth: 250,
} as const
