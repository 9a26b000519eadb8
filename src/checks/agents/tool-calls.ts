import * as z from "zod";
import { bestPairs } from "../../base/assignment";
import { asText, type Json, type JsonObject, parseExactJson } from "../../base/json";
import { sum } from "../../base/lists";
import type { ToolUse } from "../../providers/answer";
import { type CheckKind, GradingError, quoted } from "../check";
import { matchJson } from "../json/fields";
import { ORDERED_OPTION } from "../options";
import { listed } from "../text/phrases";

const args = z
  .preprocess(
    (given) => (typeof given === "string" ? (parseExactJson(given) ?? given) : given),
    z.record(z.string(), z.json()),
  )
  .optional();
/** The arguments go by each API's name for them, and OpenAI's are JSON text. */
const callSchema = z
  .object({ name: z.string(), args, arguments: args, input: args, parameters: args })
  .transform((call) => ({ name: call.name, args: call.args ?? call.arguments ?? call.input ?? call.parameters }));
const expectedCallsSchema = z.array(
  z.union([
    z
      .string()
      .trim()
      .transform((name) => ({ name, args: undefined })),
    callSchema,
    z.object({ function: callSchema }).transform((call) => call.function),
  ]),
);
type ExpectedCall = { name: string; args: JsonObject | undefined };
const NOT_CALLS =
  'Give the tools\' names, or calls such as [{"name": "refund", "args": {"order": 7}}]. An empty list is no call.';

/** Parses the expected calls: tool names separated by commas, or JSON calls. `undefined` if the value is neither. */
export function expectedCallsIn(value: Json): ExpectedCall[] | undefined {
  const names = (text: string): string[] => text.split(",").filter((name) => !/^\s*(?:none)?\s*$/i.test(name));
  const list = typeof value !== "string" ? value : /^\s*[[{]/.test(value) ? parseExactJson(value) : names(value);
  return list === undefined ? undefined : expectedCallsSchema.safeParse([list].flat()).data;
}

interface Pairing {
  credit: number;
  pairs: [wanted: number, used: number][];
}

/** The credit for one call: half for naming the right tool, and half for matching the expected arguments, if any. */
function creditFor(wanted: ExpectedCall | undefined, use: ToolUse | undefined): number {
  if (!wanted || wanted.name !== use?.name) return 0;
  return wanted.args && Object.keys(wanted.args).length > 0
    ? (1 + matchJson(use.args, wanted.args, "", false).score) / 2
    : 1;
}

/** Pairs expected and actual calls for the most credit. */
function inAnyOrder(wanted: readonly ExpectedCall[], used: readonly ToolUse[]): Pairing {
  const credits = wanted.map((each) => used.map((use) => creditFor(each, use)));
  const pairs = bestPairs(credits);
  return { credit: sum(pairs.map(([at, from]) => credits[at]?.[from] ?? 0)), pairs };
}

/** Pairs expected and actual calls in order: the common subsequence with the most credit. */
function inOrder(wanted: readonly ExpectedCall[], used: readonly ToolUse[]): Pairing {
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

export const toolCalls: CheckKind<typeof ORDERED_OPTION> = {
  summary:
    "The share of the tool calls in the value that were made, with their arguments. One too many costs as one too few.",
  options: ORDERED_OPTION,
  validateValue: (value) =>
    value === undefined || /^\{\{.*\}\}$/.test(asText(value)) || expectedCallsIn(value) ? undefined : NOT_CALLS,
  requirement: (value) => `make the calls ${quoted(value)}`,
  grade(_, value, { answer: { used }, options: { ordered = false } }) {
    const wanted = expectedCallsIn(value);
    if (!used || !wanted) throw new GradingError(used ? NOT_CALLS : 'This check needs "tools" in the suite.');
    const { credit, pairs } = (ordered ? inOrder : inAnyOrder)(wanted, used);
    const lacking = wanted.filter((_, at) => !pairs.some(([one]) => one === at)).map(({ name }) => name);
    const extra = used.filter((_, from) => !pairs.some(([, other]) => other === from)).map(({ name }) => name);
    const problems = [
      lacking.length > 0 &&
        `It should have called ${listed(lacking)}${ordered ? `, in the order ${wanted.map(({ name }) => name).join(", ")}` : ""}.`,
      extra.length > 0 && `It should not have called ${listed(extra)}${ordered ? " there" : ""}.`,
      ...pairs.flatMap(([at, from]) =>
        creditFor(wanted[at], used[from]) < 1
          ? matchJson(used[from]?.args, wanted[at]?.args ?? {}, "", false).misses.map(
              (miss) => `In ${used[from]?.name}, ${miss}`,
            )
          : [],
      ),
    ];
    const size = Math.max(wanted.length, used.length);
    return {
      score: size === 0 ? 1 : credit / size,
      feedback: problems.filter(Boolean).join(" ") || "It called the right tools.",
    };
  },
};
