import { tokensOfAll } from "../../base/tokens";
import type { SearchCase } from "../../cases/case";
import type { Answer } from "../../models/answer";
import { CallError, type Message } from "../../models/provider";
import { type Conformed, conform } from "../../prompts/conform";
import type { Part } from "../../prompts/part";
import { fill, tokensOf } from "../../prompts/template";
import { placeOfChapter, withChapter } from "./chapters";
import { copyingFault } from "./copying";
import { withEdits } from "./edits";
import { bareDescription, readProposal } from "./fences";
import { putTogether } from "./layout";
import { layoutOf, type MoveContext, type Proposal } from "./move";
import { inTermsOf, reflectionRequest } from "./reflection";
import repair from "./repair.md";
import type { Section } from "./sections";

/** What a move asks the reflector to do. */
export interface Commission {
  part: Part;
  /** The move's instructions to the reflector. `room` is how many characters they may spend on cases. */
  task(room: number): string;
  /** If set, the reflector sees and rewrites only this section of the instruction. */
  chapter?: Section;
  /** Asks for edits in place of the whole text. Either kind of reply is understood. */
  asEdits?: boolean;
  /** The candidate's reason, if the reflector gives none. */
  reason: string;
  screenOn?: readonly SearchCase[];
}

/**
 * Characters to spend on cases. The first size fits a 4,096-token context, and the smaller ones are tried if the
 * request is too long.
 */
const CASE_ROOM = [8000, 2500, 900];

/** Has the reflector rewrite one part. If its text cannot be used, it is told why and gets one more try. */
export async function askReflector(context: MoveContext, commission: Commission): Promise<Proposal> {
  const { search, parent, turn } = context;
  const { part, screenOn = [] } = commission;
  try {
    const { messages, answer } = await askWithinContext(context, commission);
    const first = read(context, commission, answer);
    let { rewritten } = first;
    if ("fault" in rewritten && !answer.cutOff) {
      const mend: Message[] = [
        { role: "assistant", content: answer.text },
        { role: "user", content: fill(inTermsOf(part, repair), rewritten) },
      ];
      rewritten = read(
        context,
        commission,
        await search.reflect({ messages: [...messages, ...mend], sample: turn }),
      ).rewritten;
    }
    if ("fault" in rewritten) return { kind: "failed", cause: rewritten.fault };
    const texts = { ...parent.texts, [part.name]: rewritten.text };
    return { kind: "child", texts, reason: first.remark ?? commission.reason, screenOn };
  } catch (error) {
    if (error instanceof CallError) return { kind: "failed", cause: error.message };
    throw error;
  }
}

/**
 * Reads and validates the reflector's reply. The reflector sees and writes only the instruction, so the few-shot
 * examples are put back unchanged.
 */
function read(
  { search, parent }: MoveContext,
  { part, chapter }: Commission,
  { text, cutOff }: Answer,
): { rewritten: Conformed; remark?: string } {
  if (cutOff) return { rewritten: { fault: 'The reflector was cut off before it finished. Raise its "maxTokens".' } };
  const { instruction, examples } = layoutOf(parent, part);
  const { prompt: fencedText, remark } = readProposal(text, chapter?.text ?? instruction, tokensOf(part.template));
  const prompt = fencedText ?? (part.role === "description" ? bareDescription(text) : undefined);
  const written =
    withEdits(text, chapter?.text ?? instruction, part) ??
    (prompt?.trim() ? { text: prompt } : { fault: "The reply has no prompt in a fenced block." });
  if ("fault" in written) return { rewritten: written, remark };
  const proposed = chapter ? { text: withChapter(instruction, chapter, written.text) } : written;

  const rewritten = conform(putTogether({ instruction: proposed.text, examples }, part), part);
  if ("fault" in rewritten) return { rewritten, remark };
  const tokens = tokensOfAll({ ...parent.texts, [part.name]: rewritten.text });
  const { maxPromptTokens = tokens } = search.settings;
  const fault =
    tokens > maxPromptTokens
      ? `It is about ${tokens - maxPromptTokens} tokens too long.`
      : copyingFault(proposed.text, instruction, search.train);
  return { rewritten: fault ? { fault } : rewritten, remark };
}

async function askWithinContext(
  context: MoveContext,
  commission: Commission,
  [room = 0, ...smaller]: readonly number[] = CASE_ROOM,
): Promise<{ messages: Message[]; answer: Answer }> {
  const { part, task, chapter, asEdits = false } = commission;
  const { instruction } = layoutOf(context.parent, part);
  const messages: Message[] = [
    {
      role: "user",
      content: reflectionRequest(
        context,
        part,
        chapter?.text ?? instruction,
        (chapter ? placeOfChapter(instruction, chapter) : "") + task(room),
        asEdits,
      ),
    },
  ];
  try {
    return { messages, answer: await context.search.reflect({ messages, sample: context.turn }) };
  } catch (error) {
    if (error instanceof CallError && error.fault === "too-long" && smaller.length > 0)
      return askWithinContext(context, commission, smaller);
    throw error;
  }
}
