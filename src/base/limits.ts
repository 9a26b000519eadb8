/** Limits far above real use. Burnish refuses input past them, which would otherwise hang it or fill the memory. */
export const LIMITS = {
  promptCharacters: 1_000_000,
  /** A file that prompts are looked for in, and a suite. */
  sourceBytes: 5_000_000,
  /** A data file, and what a workbook unzips to. */
  dataBytes: 500_000_000,
  /** A data file in the grid, which writes it at each edit. */
  editedBytes: 50_000_000,
  /** Parsing YAML takes about a hundred times its size in memory. */
  yamlDataBytes: 20_000_000,
  /** One record of a file of calls, which is read as a stream and may have any size. */
  recordCharacters: 100_000_000,
  cases: 2_000_000,
  /** Cells of a table, or values in JSON. */
  dataValues: 30_000_000,
  /** Levels of lists and maps in YAML or JSON. */
  nesting: 100,
  /** Nodes that a YAML file's aliases may expand to. */
  aliasedNodes: 1_000_000,
} as const;

export const TOO_DEEP = `Lists and maps are nested over ${LIMITS.nesting} levels deep here. Flatten them.`;
