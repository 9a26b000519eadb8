import { count, shortened } from "../../../../base/text/wording";
import { withSection } from "../../../../jobs/few-shot/layout";
import type { Part } from "../../../../prompts/part";
import type { Conformed } from "../../../../prompts/write-back/conform";

/** Bounded edits keep a long prompt's working parts, and cost few tokens to write. */
export const MOST_EDITS = 3;

const EDIT = /^<{5,9} ?SEARCH[ \t]*\n([\s\S]*?)^={5,9}[ \t]*\n([\s\S]*?)^>{5,9} ?REPLACE[ \t]*$/gm;

/**
 * Applies a reply's SEARCH/REPLACE edits to the instruction. `undefined` if the reply has no edits. An empty SEARCH
 * adds a section.
 */
export function withEdits(reply: string, instruction: string, part: Part): Conformed | undefined {
  const edits = [...reply.replace(/\r\n?/g, "\n").matchAll(EDIT)];
  if (edits.length === 0) return undefined;
  if (edits.length > MOST_EDITS) return { fault: `It has ${edits.length} edits. Make at most ${MOST_EDITS}.` };
  let text = instruction;
  for (const [, sought = "", replacement = ""] of edits) {
    const [old, fresh] = [sought.trim(), replacement.trim()];
    const places = text.split(old).length - 1;
    if (old === "") text = withSection(text, fresh, part);
    else if (places === 1) text = text.replace(old, () => fresh);
    else
      return {
        fault: `This text must stand in the prompt exactly once, and stands in ${count(places, "place")}: ${shortened(old, 200)}`,
      };
  }
  return { text };
}
