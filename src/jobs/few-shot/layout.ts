import type { Part } from "../../prompts/part";
import { tokenPattern } from "../../prompts/templates/template";

/** A prompt split into its instruction and the few-shot examples that Burnish added. */
export interface FewShotLayout {
  instruction: string;
  /** Each example exactly as it appears in the prompt. */
  examples: string[];
}

const BLOCK = /(\n*)<examples>\n(Input:[\s\S]*?)\n<\/examples>(\n*)/;

export function takeApart(text: string): FewShotLayout {
  const match = BLOCK.exec(text);
  if (!match) return { instruction: text, examples: [] };
  const [before, after] = [text.slice(0, match.index), text.slice(match.index + match[0].length)];
  return {
    instruction: before + (before && after ? "\n\n" : "") + after,
    examples: (match[2] ?? "").split(/\n\n(?=Input:)/),
  };
}

type TargetPart = Pick<Part, "template" | "role" | "keep">;

export function putTogether({ instruction, examples }: FewShotLayout, part: TargetPart): string {
  return examples.length === 0
    ? instruction
    : withSection(instruction, `<examples>\n${examples.join("\n\n")}\n</examples>`, part);
}

/** Adds a section where the instructions end: above the text that presents the case, or last in a system prompt. */
export function withSection(text: string, section: string, { template, role, keep }: TargetPart): string {
  const body = text.trim();
  const variable = body.search(tokenPattern(template));
  const wanted = variable < 0 || role === "system" ? body.length : startOfCase(body, variable);
  const around = keep.map((passage) => ({ start: body.indexOf(passage), length: passage.length }));
  const at =
    around.find(({ start, length }) => start >= 0 && start < wanted && wanted < start + length)?.start ?? wanted;
  return [body.slice(0, at).trimEnd(), section, body.slice(at).replace(/^\n+/, "")]
    .filter((piece) => piece !== "")
    .join("\n\n");
}

/**
 * Where the text that presents the case starts: at the paragraph with the first variable, or in a one-paragraph prompt
 * at that variable's line. A label or tag right above is included.
 */
function startOfCase(body: string, variable: number): number {
  const paragraph = body.lastIndexOf("\n\n", variable);
  const line = body.lastIndexOf("\n", variable) + 1;
  const start = paragraph >= 0 ? paragraph + 2 : line;
  const lead = body.slice(0, start).trimEnd();
  const opensTheCase = variable === start && /(?:^|\n)(?:[^\n]{0,30}:|<[\w-]+>|`{3}\w*|"{3})$/.test(lead);
  return opensTheCase ? lead.lastIndexOf("\n") + 1 : start;
}
