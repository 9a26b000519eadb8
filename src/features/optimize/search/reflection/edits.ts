import { count, shortened } from "../../../../base/text/wording";
import { withSection } from "../../../../jobs/few-shot/layout";
import type { Part } from "../../../../prompts/part";
import type { Conformed } from "../../../../prompts/write-back/conform";

/** Bounded edits keep a long prompt's working parts, and cost few tokens to write. */
export const MOST_EDITS = 3;

const EDIT = /^<{5,9} ?SEARCH[ \t]*\n([\s\S]*?)^={5,9}[ \t]*\n([\s\S]*?)^>{5,9} ?REPLACE[ \t]*$/gm;

export interface Edit {
  /** The passage to replace. If it is empty, the replacement is added as a section. */
  search: string;
  replacement: string;
}

export function editsIn(reply: string): Edit[] {
  return [...reply.replace(/\r\n?/g, "\n").matchAll(EDIT)].map(([, search = "", replacement = ""]) => ({
    search: search.trim(),
    replacement: replacement.trim(),
  }));
}

/** Applies a reply's SEARCH/REPLACE edits to the instruction. `undefined` if the reply has no edits. */
export function withEdits(reply: string, instruction: string, part: Part): Conformed | undefined {
  const edits = editsIn(reply);
  if (edits.length > MOST_EDITS) return { fault: `It has ${edits.length} edits. Make at most ${MOST_EDITS}.` };
  return edits.length === 0 ? undefined : applyEdits(edits, instruction, part);
}

export function applyEdits(edits: readonly Edit[], instruction: string, part: Part): Conformed {
  let text = instruction;
  for (const { search, replacement } of edits) {
    const places = text.split(search).length - 1;
    if (search === "") text = withSection(text, replacement, part);
    else if (places === 1) text = text.replace(search, () => replacement);
    else
      return {
        fault: `This text must stand in the prompt exactly once, and stands in ${count(places, "place")}: ${shortened(search, 200)}`,
      };
  }
  return { text };
}
