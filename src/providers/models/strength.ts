/** A guess at how capable a model is, from its name alone. */

/** The strongest tier first. Each pattern captures the version. */
const TIERS: RegExp[][] = [
  [/claude-opus-(\d+(?:[.-]\d\b)?)/, /gpt-((?:[5-9]|\d\d)(?:\.\d+)?)$/, /gemini-(\d+(?:\.\d+)?)-pro(?:-preview)?$/],
  [
    /claude-sonnet-(\d+(?:[.-]\d\b)?)/,
    /gpt-(4)(?:o|\.1)$/,
    /\bo([3-9])$/,
    /deepseek-(?:chat|reasoner|[vr](\d))(?!.*\db\b)/,
  ],
];
const SMALL = /\b(?:mini|nano|haiku|flash|lite|small|local)\b/;
/** In billions. From this size on, an open model is in the second tier. */
const LARGE_PARAMETERS = 60;

/** The parameters that a name such as `qwen2.5:1.5b` states. The `A3B` of a mixture of experts is only the active ones. */
export function billionsOf(name: string): number | undefined {
  const size = /(?<![\d.a-z])(\d+(?:\.\d+)?)b(?![a-z\d])/i.exec(name)?.[1];
  return size === undefined ? undefined : Number(size);
}

function rankOf(spelled: string): { tier: number; version: number } {
  const name = spelled.toLowerCase();
  for (const [at, patterns] of TIERS.entries()) {
    const match = patterns.map((pattern) => pattern.exec(name)).find((each) => each !== null);
    if (match) return { tier: TIERS.length - at, version: Number(match[1]?.replace("-", ".") ?? 0) };
  }
  return { tier: (billionsOf(name) ?? 0) >= LARGE_PARAMETERS ? 1 : 0, version: 0 };
}

/** Whether the name marks a maker's small model. An unknown name does not. */
export function isSmallModel(name: string): boolean {
  const billions = billionsOf(name);
  return billions === undefined ? SMALL.test(name.toLowerCase()) : billions < LARGE_PARAMETERS;
}

/** The strongest of these models, if it is in a higher tier than `current`. */
export function strongestOf(names: readonly string[], current: string): string | undefined {
  return names
    .map((name) => ({ name, ...rankOf(name) }))
    .filter(({ tier }) => tier > rankOf(current).tier)
    .sort((a, b) => b.tier - a.tier || b.version - a.version || a.name.length - b.name.length)[0]?.name;
}
