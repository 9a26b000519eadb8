import type { Answer } from "../../models/answer";
import { CallError, type Message } from "../../models/provider";
import { type Conformed, conform } from "../../prompts/conform";
import type { Part } from "../../prompts/part";
import { fill, tokensOf } from "../../prompts/template";
import type { Observation } from "../lesson";
import { readProposal } from "./fences";
import { putTogether, takeApart } from "./layout";
import type { Move, MoveContext } from "./move";
import { reflectionRequest } from "./reflection";
import repair from "./repair.md";
import { partToRewrite } from "./targets";

const FAILURES_SHOWN = 4;
const SUCCESSES_SHOWN = 2;
export const CASES_SHOWN = FAILURES_SHOWN + SUCCESSES_SHOWN;
/** Characters for all the cases together: the first fits a 4,096-token context, and the others are tried if it does not. */
const CASE_ROOM = [8000, 2500, 900];

/** Shows the reflector a few failures, with successes to protect, and has it rewrite one part. */
export const reflect: Move = {
  name: "reflect",
  reflects: true,
  async propose(context) {
    const { parent, lesson } = context;
    const part = partToRewrite(context);
    if (!part || lesson.failures.length === 0) return { kind: "none" };
    const shown = [...lesson.failures.slice(0, FAILURES_SHOWN), ...lesson.successes.slice(0, SUCCESSES_SHOWN)];
    try {
      const { rewritten, remark } = await rewrite(context, part, shown);
      if ("fault" in rewritten) return { kind: "failed", cause: rewritten.fault };
      return {
        kind: "child",
        texts: { ...parent.texts, [part.name]: rewritten.text },
        reason:
          remark ??
          `Rewritten after the reflector saw ${Math.min(lesson.failures.length, FAILURES_SHOWN)} of its parent's failures`,
        screenOn: shown.map((observation) => observation.case),
      };
    } catch (error) {
      if (error instanceof CallError) return { kind: "failed", cause: error.message };
      throw error;
    }
  },
};

interface Rewrite {
  rewritten: Conformed;
  remark: string | undefined;
}

async function rewrite(context: MoveContext, part: Part, shown: readonly Observation[]): Promise<Rewrite> {
  const { search, parent, turn } = context;
  // The reflector sees and writes only the instruction. Examples are put back after it, to the letter.
  const { instruction, examples } = takeApart(parent.texts[part.name] ?? part.text);
  const read = ({ text, cutOff }: Answer): Rewrite => {
    if (cutOff)
      return {
        rewritten: { fault: 'The reflector was cut off before it finished. Raise its "maxTokens".' },
        remark: undefined,
      };
    const { prompt, remark } = readProposal(text, instruction, tokensOf(part.template));
    if (!prompt?.trim()) return { rewritten: { fault: "The reply has no prompt in a fenced block." }, remark };
    return { rewritten: conform(putTogether({ instruction: prompt, examples }, part), part), remark };
  };

  const { messages, answer } = await askWithinContext(context, (room) =>
    reflectionRequest(context, part, instruction, shown, room),
  );
  const first = read(answer);
  if (!("fault" in first.rewritten) || answer.cutOff) return first;
  const mend: Message[] = [
    { role: "assistant", content: answer.text },
    { role: "user", content: fill(repair, { fault: first.rewritten.fault }) },
  ];
  return {
    rewritten: read(await search.reflect({ messages: [...messages, ...mend], sample: turn })).rewritten,
    remark: first.remark,
  };
}

async function askWithinContext(
  context: MoveContext,
  write: (room: number) => string,
  [room = 0, ...smaller]: readonly number[] = CASE_ROOM,
): Promise<{ messages: Message[]; answer: Answer }> {
  const messages: Message[] = [{ role: "user", content: write(room) }];
  try {
    return { messages, answer: await context.search.reflect({ messages, sample: context.turn }) };
  } catch (error) {
    if (error instanceof CallError && error.fault === "too-long" && smaller.length > 0)
      return askWithinContext(context, write, smaller);
    throw error;
  }
}
