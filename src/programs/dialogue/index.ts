import { asText } from "../../base/json";
import type { Case } from "../../cases/case";
import type { Texts } from "../../prompts/part";
import type { Answer, Outcome } from "../../providers/answer";
import type { Question } from "../../providers/provider";
import { combineAnswers, type Means, type Program } from "../program";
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
export function dialogue({ opening, toolbox, turns, ...loop }: DialogueConfig): Pick<Program, "question" | "run"> {
  const saying = (on: Case, message: string): Case =>
    turns ? { ...on, values: { ...on.values, [turns.column]: message } } : on;
  const scriptOf = ({ values }: Case): string[] =>
    [asText((turns && values[turns.column]) ?? ""), ...scriptIn(values)].filter(Boolean);

  async function run(texts: Texts, on: Case, means: Means): Promise<Outcome> {
    const session = await toolbox?.open(texts, on, means.workshop);
    const answers: Answer[] = [];
    let note: string | undefined;
    try {
      if (!turns) note = await runToolLoop(opening.question(texts, on), { session, ...loop }, means, answers);
      const sofar: ConversationTurn[] = [];
      for (let question: Question | undefined; turns && !note; ) {
        const turn = await nextTurn(scriptOf(on), goalIn(on.values), sofar, turns.most, means.askUser);
        if (!turn) break;
        means.trace.push(turn);
        question?.messages.push({ role: "user", content: turn.output });
        question ??= opening.question(texts, saying(on, turn.output));
        note = await runToolLoop(question, { session, ...loop }, means, answers);
        sofar.push({ user: turn.output, assistant: answers.at(-1)?.text ?? "" });
      }
      const whole = combineAnswers(answers);
      const text = whole.text || (means.trace.findLast(({ kind }) => kind === "model")?.output ?? "");
      return { ...whole, text, note, used: session?.used, state: await session?.state() };
    } finally {
      session?.close();
    }
  }

  return {
    question: (texts, on) => ({
      ...opening.question(texts, saying(on, scriptOf(on)[0] ?? goalIn(on.values))),
      tools: toolbox?.specs(texts, on),
    }),
    run,
  };
}
