import { tokensOfAll } from "../../../../base/text/tokens";
import type { SearchCase } from "../../../../cases/case";
import { putTogether } from "../../../../jobs/few-shot/layout";
import type { Part } from "../../../../prompts/part";
import { fill, tokensOf } from "../../../../prompts/templates/template";
import { type Conformed, conform } from "../../../../prompts/write-back/conform";
import { CallError } from "../../../../providers/call-error";
import type { Message } from "../../../../providers/provider";
import { layoutOf, type MoveContext, type MoveResult } from "../moves/move";
import type { TextPassage } from "../moves/passages";
import { copyingFault, personalDataFault } from "./copying";
import { withEdits } from "./edits";
import { bareDescription, readProposal } from "./fences";
import { describeOtherSections, replaceSection } from "./markdown-sections";
import repair from "./repair.md";
import { inTermsOf, reflectionRequest } from "./request";
import { type AnsweredRequest, proposalRequest, readWithRepair } from "./with-repair";

/** What a move asks the reflector to do. */
export interface RewriteRequest {
  part: Part;
  /** The move's instructions to the reflector. `room` is how many characters they may spend on cases. */
  task(room: number): string;
  /** If set, the reflector sees and rewrites only this section of the instruction. */
  section?: TextPassage;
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
const CASE_CHARACTERS = [8000, 2500, 900];

/** Has the reflector rewrite one part. If its text cannot be used, it is told why and gets one more try. */
export async function askReflector(context: MoveContext, rewrite: RewriteRequest): Promise<MoveResult> {
  const { parent } = context;
  const { part, screenOn = [] } = rewrite;
  try {
    const exchange = await askWithinContext(context, rewrite);
    const { result: rewritten } = await readWithRepair(
      context,
      exchange,
      (reply) => read(context, rewrite, reply).rewritten,
      (failed) => fill(inTermsOf(part, repair), failed),
    );
    if ("fault" in rewritten) return { kind: "failed", cause: rewritten.fault };
    const texts = { ...parent.texts, [part.name]: rewritten.text };
    const { remark = rewrite.reason } = read(context, rewrite, exchange.answer.text);
    return { kind: "child", texts, reason: remark, screenOn };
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
  { part, section }: RewriteRequest,
  text: string,
): { rewritten: Conformed; remark?: string } {
  const { instruction, examples } = layoutOf(parent, part);
  const { prompt: fencedText, remark } = readProposal(text, section?.text ?? instruction, tokensOf(part.template));
  const prompt = fencedText ?? (part.role === "description" ? bareDescription(text) : undefined);
  const written =
    withEdits(text, section?.text ?? instruction, part) ??
    (prompt?.trim() ? { text: prompt } : { fault: "The reply has no prompt in a fenced block." });
  if ("fault" in written) return { rewritten: written, remark };
  const proposed = section ? { text: replaceSection(instruction, section, written.text) } : written;

  const rewritten = conform(putTogether({ instruction: proposed.text, examples }, part), part);
  if ("fault" in rewritten) return { rewritten, remark };
  const tokens = tokensOfAll({ ...parent.texts, [part.name]: rewritten.text });
  const { maxPromptTokens = tokens } = search.settings;
  const fault =
    tokens > maxPromptTokens
      ? `It is about ${tokens - maxPromptTokens} tokens too long.`
      : (personalDataFault(proposed.text, instruction, search.train, search.mayQuote) ??
        copyingFault(proposed.text, instruction, search.train));
  return { rewritten: fault ? { fault } : rewritten, remark };
}

async function askWithinContext(
  context: MoveContext,
  rewrite: RewriteRequest,
  [room = 0, ...smaller]: readonly number[] = CASE_CHARACTERS,
): Promise<AnsweredRequest> {
  const { part, task, section, asEdits = false } = rewrite;
  const { instruction } = layoutOf(context.parent, part);
  const messages: Message[] = [
    {
      role: "user",
      content: reflectionRequest(
        context,
        part,
        section?.text ?? instruction,
        (section ? describeOtherSections(instruction, section) : "") + task(room),
        asEdits,
      ),
    },
  ];
  const request = proposalRequest(context, messages, (reply) => read(context, rewrite, reply).rewritten);
  try {
    return { messages, answer: await context.search.reflect(request) };
  } catch (error) {
    if (error instanceof CallError && error.fault === "too-long" && smaller.length > 0)
      return askWithinContext(context, rewrite, smaller);
    throw error;
  }
}
