import * as z from "zod";
import { asText, type Json, type JsonObject, parseJson } from "../../base/json";
import type { ToolUse } from "../../providers/answer";
import { type CheckKind, GradingError, quoted } from "../check";
import { matchJson } from "../json/fields";
import { ORDERED_OPTION } from "../options";
import { listed } from "../text/phrases";

const args = z.record(z.string(), z.json()).optional();
const expectedCallsSchema = z.array(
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
type ExpectedCall = { name: string; args: JsonObject | undefined };
const NOT_CALLS =
  'Give the tools\' names, or calls such as [{"name": "refund", "args": {"order": 7}}]. An empty list is no call.';

/** Parses the expected calls: tool names separated by commas, or JSON calls. `undefined` if the value is neither. */
export function expectedCallsIn(value: Json): ExpectedCall[] | undefined {
  const names = (text: string): string[] => text.split(",").filter((name) => !/^\s*(?:none)?\s*$/i.test(name));
  const list = typeof value !== "string" ? value : /^\s*[[{]/.test(value) ? parseJson(value) : names(value);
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

/** Pairs expected and actual calls greedily, the best match first. */
function inAnyOrder(wanted: readonly ExpectedCall[], used: readonly ToolUse[]): Pairing {
  const options = wanted.flatMap((each, at) => used.map((use, from) => ({ at, from, credit: creditFor(each, use) })));
  const best: Pairing = { credit: 0, pairs: [] };
  for (const { at, from, credit } of options.sort((a, b) => b.credit - a.credit)) {
    if (credit === 0 || best.pairs.some(([one, other]) => one === at || other === from)) continue;
    best.pairs.push([at, from]);
    best.credit += credit;
  }
  return best;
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
