import * as z from "zod";
import { asText, type Json, type JsonObject, objectsIn, parseJson } from "../base/json";
import { count } from "../base/wording";
import type { ToolUse } from "../models/answer";
import { describeExtras } from "../models/scorer";
import { type CheckKind, NoGrade, quoted } from "./check";
import { asObject, match } from "./fields";
import { listed } from "./text/phrases";

/** Checks of what a program did, and not of what it said. */

const args = z.record(z.string(), z.json()).optional();
const wantedSchema = z.array(
  z.union([
    z
      .string()
      .trim()
      .transform((name) => ({ name, args: undefined })),
    z
      .object({ name: z.string(), args, arguments: args })
      .transform((call) => ({ name: call.name, args: call.args ?? call.arguments })),
  ]),
);
type Wanted = { name: string; args: JsonObject | undefined };
const NOT_CALLS =
  'Give the tools\' names, or calls such as [{"name": "refund", "args": {"order": 7}}]. An empty list is no call.';

export function wantedIn(value: Json): Wanted[] | undefined {
  const names = (text: string): string[] => text.split(",").filter((name) => !/^\s*(?:none)?\s*$/i.test(name));
  const list = typeof value !== "string" ? value : /^\s*[[{]/.test(value) ? parseJson(value) : names(value);
  return list === undefined ? undefined : wantedSchema.safeParse([list].flat()).data;
}

interface Pairing {
  credit: number;
  pairs: [wanted: number, used: number][];
}

/** Half for the right tool, and half for those of its arguments that are given. */
function creditFor(wanted: Wanted | undefined, use: ToolUse | undefined): number {
  if (!wanted || wanted.name !== use?.name) return 0;
  return wanted.args && Object.keys(wanted.args).length > 0
    ? (1 + match(use.args, wanted.args, "", false).score) / 2
    : 1;
}

function inAnyOrder(wanted: readonly Wanted[], used: readonly ToolUse[]): Pairing {
  const options = wanted.flatMap((each, at) => used.map((use, from) => ({ at, from, credit: creditFor(each, use) })));
  const best: Pairing = { credit: 0, pairs: [] };
  for (const { at, from, credit } of options.sort((a, b) => b.credit - a.credit)) {
    if (credit === 0 || best.pairs.some(([one, other]) => one === at || other === from)) continue;
    best.pairs.push([at, from]);
    best.credit += credit;
  }
  return best;
}

/** The best common subsequence. */
function inOrder(wanted: readonly Wanted[], used: readonly ToolUse[]): Pairing {
  const none: Pairing = { credit: 0, pairs: [] };
  let above: Pairing[] = [];
  for (const [at, each] of wanted.entries()) {
    const row: Pairing[] = [];
    for (const [from, use] of used.entries()) {
      const [credit, before] = [creditFor(each, use), above[from - 1] ?? none];
      const taken: Pairing =
        credit > 0 ? { credit: before.credit + credit, pairs: [...before.pairs, [at, from]] } : none;
      row.push([above[from] ?? none, row[from - 1] ?? none, taken].reduce((a, b) => (b.credit > a.credit ? b : a)));
    }
    above = row;
  }
  return above.at(-1) ?? none;
}

export const toolCalls: CheckKind = {
  summary:
    "The share of the tool calls in the value that were made, with their arguments. One too many costs as one too few.",
  takes: ["ordered"],
  faultIn: (value) =>
    value === undefined || /^\{\{.*\}\}$/.test(asText(value)) || wantedIn(value) ? undefined : NOT_CALLS,
  demand: (value) => `make the calls ${quoted(value)}`,
  grade(_, value, { answer: { used }, options: { ordered = false } }) {
    const wanted = wantedIn(value);
    if (!used || !wanted) throw new NoGrade(used ? NOT_CALLS : 'This check needs "tools" in the suite.');
    const { credit, pairs } = (ordered ? inOrder : inAnyOrder)(wanted, used);
    const lacking = wanted.filter((_, at) => !pairs.some(([one]) => one === at)).map(({ name }) => name);
    const extra = used.filter((_, from) => !pairs.some(([, other]) => other === from)).map(({ name }) => name);
    const faults = [
      lacking.length > 0 &&
        `It should have called ${listed(lacking)}${ordered ? `, in the order ${wanted.map(({ name }) => name).join(", ")}` : ""}.`,
      extra.length > 0 && `It should not have called ${listed(extra)}${ordered ? " there" : ""}.`,
      ...pairs.flatMap(([at, from]) =>
        creditFor(wanted[at], used[from]) < 1
          ? match(used[from]?.args, wanted[at]?.args ?? {}, "", false).misses.map(
              (miss) => `In ${used[from]?.name}, ${miss}`,
            )
          : [],
      ),
    ];
    const size = Math.max(wanted.length, used.length);
    return {
      score: size === 0 ? 1 : credit / size,
      feedback: faults.filter(Boolean).join(" ") || "It called the right tools.",
    };
  },
};

export const maxSteps: CheckKind = {
  summary: "1 if the program called its model at most as often as the value says.",
  faultIn: (value) =>
    /^(?:\d+|\{\{.*\}\})$/.test(asText(value ?? "")) ? undefined : 'Give the most steps as its "value", such as 3.',
  demand: (value) => `take at most ${count(Number(value), "step")}`,
  grade(_, value, { answer: { trace = [] } }) {
    const steps = Math.max(1, trace.filter(({ kind }) => kind === "model").length);
    return {
      score: Number(steps <= Number(value)),
      feedback: `It took ${count(steps, "step")}, and may take ${value}.`,
    };
  },
};

export const state: CheckKind = {
  summary: "The share of the value's fields that the tools' final state has right.",
  takes: ["ordered"],
  demand: (value) => `leave the state ${quoted(value)}`,
  grade(_, value, { answer, options: { ordered = false } }) {
    const wanted = asObject(value);
    if (answer.state === undefined)
      throw new NoGrade('Name what holds the state, as in "tools: { file: tools.ts, state: cart }".');
    if (!wanted)
      throw new NoGrade('The "state" check needs a JSON object to compare with, such as {"items": ["tea"]}.');
    const { score, misses } = match(answer.state, wanted, "", ordered);
    return { score, feedback: score === 1 ? "The final state is right." : `In the final state, ${misses.join(" ")}` };
  },
};

export const reward: CheckKind = {
  summary: 'The "reward" or "score", from 0 to 1, in the last JSON object of the output. Its other keys are feedback.',
  valueIsOptional: true,
  demand: () => "earn the reward",
  grade(output) {
    const { reward: given, score = given, ...rest } = objectsIn(output).at(-1) ?? {};
    if (typeof score !== "number" || score < 0 || score > 1)
      throw new NoGrade(
        `The program must print a reward from 0 to 1, as in {"reward": 0.5, "feedback": "…"}, and printed ${quoted(output)}.`,
      );
    return { score, feedback: describeExtras(rest) || `The reward was ${score}.` };
  },
};
