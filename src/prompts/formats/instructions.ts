import { lineAt } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import type { Found } from "../found";
import { wholeSlot } from "../literals/slots";
import { bodySlot } from "./body";
import { frontMatterReader } from "./front-matter-reader";
import { WHOLE } from "./sections";

/** The Agent Skills specification's limit. */
const LONGEST_DESCRIPTION = 1024;

/** `AGENTS.md`, `.prompt.md` and the like: Markdown that an agent reads without rendering. */
export function findInInstructions(file: string, source: string): Found[] {
  return [{ name: WHOLE, slot: bodySlot(file, source, { instructions: true }), kind: "prompt" }];
}

/** A skill's body, and the description by which an agent picks it. */
export async function findInSkill(file: string, source: string): Promise<Found[]> {
  const body = findInInstructions(file, source);
  const read = await frontMatterReader();
  if (!read) return body;
  const expression = read(source).expressions.find(({ start }) => /\ndescription:\s*$/.test(source.slice(0, start)));
  if (!expression) return body;

  const slot = wholeSlot({ file, source, read }, expression);
  const toSource = (text: string): string => {
    if (text === slot.text || text.length <= LONGEST_DESCRIPTION) return slot.spell(text);
    throw new Problem(
      `A skill's description may have ${LONGEST_DESCRIPTION} characters, and this has ${text.length}. Shorten it.`,
      {
        file,
        line: lineAt(source, slot.start),
      },
    );
  };
  return [
    { name: "description", slot: { ...slot, spell: toSource, dialect: { instructions: true } }, kind: "description" },
    ...body,
  ];
}
