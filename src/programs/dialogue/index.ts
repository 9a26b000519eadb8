import { asText } from "../../base/json";
import type { Case } from "../../cases/case";
import type { Texts } from "../../prompts/part";
import type { Answer, ProgramOutput } from "../../providers/answer";
import type { ChatRequest } from "../../providers/provider";
import { combineAnswers, type Program, type ProgramContext } from "../program";
import { runToolLoop, type ToolLoopConfig } from "../tools/loop";
import type { Toolbox } from "../tools/toolbox";
import { type ConversationTurn, goalIn, nextTurn, scriptIn } from "./users";

export interface DialogueConfig extends Omit<ToolLoopConfig, "session"> {
  /** The program that builds the first request. */
  opening: Program;
  toolbox?: Toolbox;
  /** In a conversation: the column that the user's messages fill, and how many a simulated user may send. */
  turns?: { column: string; most: number };
}

/** A program with a tool loop, a conversation of several turns, or both. The output is the model's last reply. */
export function dialogue({ opening, toolbox, turns, ...loop }: DialogueConfig): Pick<Program, "request" | "run"> {
  const saying = (on: Case, message: string): Case =>
    turns ? { ...on, values: { ...on.values, [turns.column]: message } } : on;
  const scriptOf = ({ values }: Case): string[] =>
    [asText((turns && values[turns.column]) ?? ""), ...scriptIn(values)].filter(Boolean);

  async function run(texts: Texts, on: Case, programContext: ProgramContext): Promise<ProgramOutput> {
    const session = await toolbox?.open(texts, on, programContext.resources);
    const answers: Answer[] = [];
    let note: string | undefined;
    try {
      if (!turns) note = await runToolLoop(opening.request(texts, on), { session, ...loop }, programContext, answers);
      const soFar: ConversationTurn[] = [];
      for (let request: ChatRequest | undefined; turns && !note; ) {
        const turn = await nextTurn(scriptOf(on), goalIn(on.values), soFar, turns.most, programContext.askUser);
        if (!turn) break;
        programContext.trace.push(turn);
        request?.messages.push({ role: "user", content: turn.output });
        request ??= opening.request(texts, saying(on, turn.output));
        note = await runToolLoop(request, { session, ...loop }, programContext, answers);
        soFar.push({ user: turn.output, assistant: answers.at(-1)?.text ?? "" });
      }
      const whole = combineAnswers(answers);
      const text = whole.text || (programContext.trace.findLast(({ kind }) => kind === "model")?.output ?? "");
      return { ...whole, text, note, used: session?.used, state: await session?.state() };
    } finally {
      session?.close();
    }
  }

  return {
    request: (texts, on) => ({
      ...opening.request(texts, saying(on, scriptOf(on)[0] ?? goalIn(on.values))),
      tools: toolbox?.specs(texts, on),
    }),
    run,
  };
}
