import { shuffled } from "../../../../base/random";
import { count } from "../../../../base/text/wording";
import type { Part } from "../../../../prompts/part";
import { conform } from "../../../../prompts/write-back/conform";
import { type Move, type MoveContext, NO_PROPOSAL } from "./move";

const MOST = { instances: 4, characters: 120 };
const QUOTED = /\s*For example: "[\s\S]*"\.$/;

/** The samples that this move has put at the end of a description. */
export function instancesQuotedIn(text: string): string[] {
  return QUOTED.exec(text.trim())?.[0].split('", "') ?? [];
}

function instancesOf(part: Part, { train, mayQuote }: MoveContext["search"]): string[] {
  if (!part.instancesIn) return [];
  const all = train
    .filter(mayQuote)
    .flatMap(({ id }) => part.instancesIn?.(id) ?? [])
    .map((text) => text.replace(/\s+/g, " ").trim());
  return [...new Set(all)].filter((text) => text !== "" && text.length <= MOST.characters);
}

export function canAddDescriptionExamples(search: MoveContext["search"]): boolean {
  const { parts, settings } = search;
  return settings.maxExamples > 0 && parts.some((part) => instancesOf(part, search).length > 0);
}

/**
 * Few-shot examples for descriptions: ends each description of a field, tool or skill with sample values from the
 * training cases.
 */
export const descriptionExamples: Move = {
  name: "illustrate",
  reflects: false,
  propose({ search, parent, random }) {
    const { parts, settings } = search;
    const changed = parts.flatMap((part) => {
      const drawn = shuffled(instancesOf(part, search), random).slice(
        0,
        Math.min(MOST.instances, settings.maxExamples),
      );
      const words = (parent.texts[part.name] ?? part.text).trim().replace(QUOTED, "");
      const child = conform(
        `${words.replace(/(?<![.!?])$/, ".")} For example: ${drawn.map((text) => `"${text}"`).join(", ")}.`,
        part,
      );
      return drawn.length > 0 && "text" in child ? [[part.name, child.text]] : [];
    });
    if (changed.length === 0) return NO_PROPOSAL;
    const reason = `Quotes training cases in ${count(changed.length, "description")}`;
    return { kind: "child", texts: { ...parent.texts, ...Object.fromEntries(changed) }, reason, screenOn: [] };
  },
};
