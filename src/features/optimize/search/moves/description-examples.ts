import { shuffled } from "../../../../base/random";
import { count } from "../../../../base/text/wording";
import type { Part } from "../../../../prompts/part";
import { conform } from "../../../../prompts/write-back/conform";
import { type Move, type MoveContext, NO_PROPOSAL } from "./move";

const MOST = { instances: 4, characters: 120 };
const QUOTED = /\s*For example: "[\s\S]*"\.$/;

function instancesOf(part: Part, train: MoveContext["search"]["train"]): string[] {
  const all = train.flatMap(({ id }) => part.instancesIn?.(id) ?? []).map((text) => text.replace(/\s+/g, " ").trim());
  return [...new Set(all)].filter((text) => text !== "" && text.length <= MOST.characters);
}

export function canAddDescriptionExamples({ parts, train, settings }: MoveContext["search"]): boolean {
  return settings.maxExamples > 0 && parts.some((part) => instancesOf(part, train).length > 0);
}

/**
 * Few-shot examples for descriptions: ends each description of a field, tool or skill with sample values from the
 * training cases.
 */
export const descriptionExamples: Move = {
  name: "illustrate",
  reflects: false,
  propose({ search: { parts, train, settings }, parent, random }) {
    const changed = parts.flatMap((part) => {
      const drawn = shuffled(instancesOf(part, train), random).slice(0, Math.min(MOST.instances, settings.maxExamples));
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
