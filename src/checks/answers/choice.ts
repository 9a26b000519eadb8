import * as z from "zod";
import { asText, objectsIn, parseExactJson } from "../../base/json";
import { SPACED_LETTER, withPlainCharacters } from "../../base/text/scripts";
import { answerOf, labelsOf } from "../../cases/labels";
import { literally } from "../../prompts/literals/escapes";
import { type CheckKind, quoted } from "../check";
import { scalarAsText } from "../options";
import { listed } from "../text/phrases";
import { unknownName } from "../unknown-name";

const LETTERS = [..."ABCDEFGHIJ"];
const ANSWER_KEY = /^(?:answer|label|choice|verdict|class|category|rating|score|grade)$/i;
const CUE = String.raw`(?:answer|label|choice|option|verdict|class|category|rating|score|grade)(?: is)?[\s:=*_"'(\[{]*`;
const IN_WORD = String.raw`${SPACED_LETTER}|[\p{N}_]`;
/** What keeps a label from being a pick: "not relevant", "non-toxic", "不相关", or the top of the scale in "4/5". */
const RULED_OUT = String.raw`(?:\bnot|n['’]t|\bnon)[- ](?:(?:an?|very|really|quite|fully|entirely) )?[*"']*|[不非无無]是?|\d ?/ ?|\d out of `;

export function bare(text: string): string {
  return text.replace(/^[\s"'`*_([“「]+|[\s"'`*_)\].:!”」。]+$/g, "");
}

/**
 * The label that an output picks. In order of preference: the whole output, a field of its JSON, its last line, the
 * label after a cue such as "Answer:", the label at its start, or the only label that it mentions and does not deny.
 */
export function labelIn(written: string, labels: readonly string[]): string | undefined {
  const folded = (text: string): string => bare(withPlainCharacters(text)).toLowerCase();
  const byName = new Map(labels.toReversed().map((label) => [folded(label), label]));
  const exactly = (text: string): string | undefined =>
    labels.find((label) => label === text.trim()) ?? byName.get(folded(text));
  const field = Object.entries(objectsIn(written, parseExactJson).at(-1) ?? {}).find(([key]) => ANSWER_KEY.test(key));
  const lines = written.trim().split("\n").map(exactly);
  const lastLine = lines.every((label) => label === undefined || label === lines.at(-1)) ? lines.at(-1) : undefined;
  const stated = exactly(written) ?? (field && exactly(asText(field[1]))) ?? lastLine;
  if (stated !== undefined) return stated;

  const output = withPlainCharacters(written);
  // Try the longest label first, since "not spam" contains "spam".
  const names = labels
    .map((label) => bare(withPlainCharacters(label)))
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map(literally);
  const label = String.raw`(?<!${IN_WORD}|\d\.)(?!(?<=(?:^|[\s:(])-)\d)(${names.join("|")})(?!${IN_WORD}|[+#]|\.\d|['’]\p{L})`;
  // "a", "A" and "I" may be ordinary words rather than the letters of a multiple choice.
  const isWord = ([all, name = ""]: RegExpExecArray | RegExpMatchArray, at: number): boolean =>
    /^[a-z]$/.test(name) ||
    (/^[AI]$/.test(name) && /^ (?!is\b|because\b|or\b|and\b)\p{Ll}/u.test(output.slice(at + all.length)));
  const denied = new RegExp(`(?:${RULED_OUT})$`, "iu");
  const found = (pattern: string): (string | undefined)[] =>
    [...output.matchAll(new RegExp(pattern, "giu"))]
      .filter((match) => !isWord(match, match.index))
      .filter(({ index }) => !denied.test(output.slice(Math.max(0, index - 20), index)))
      .map(([, name = ""]) => exactly(name));
  const [only, another] = new Set(found(label));
  return (
    found(CUE + label).at(-1) ??
    found(String.raw`^[\s*_"'(\[]*${label}[*_"']*(?:[).:\],\n。]| [-–—])`)[0] ??
    (another === undefined ? only : undefined)
  );
}

const OPTIONS = {
  labels: z
    .array(scalarAsText)
    .min(2)
    .optional()
    .describe("For choice: what can be picked. The default is the cases' answers."),
  costs: z
    .record(z.string(), z.record(z.string(), z.number().min(0)))
    .optional()
    .describe("For choice: what each mistake costs, as { RIGHT: { PICKED: cost } }. The default is 1."),
};

export const choice: CheckKind<typeof OPTIONS> = {
  summary:
    'The output picks the value among the labels, or among the letters of a multiple choice. "costs" price each mistake.',
  options: OPTIONS,
  inferOptions({ costs }, cases) {
    const answers = [...new Set(cases.map(answerOf))].filter(Boolean).sort();
    // In a multiple choice, a model can pick a letter that is no case's answer, so `grade` allows every letter.
    if (!costs && answers.every((answer) => /^\W*[A-J]\W*$/.test(answer))) return {};
    return { labels: labelsOf(cases) ?? answers };
  },
  validateOptions({ labels = [], costs = {} }) {
    const priced = Object.entries(costs).flatMap(([right, picked]) => [right, ...Object.keys(picked)]);
    return unknownName(priced, labels, "label");
  },
  requirement: (value) => `pick ${quoted(value)}`,
  grade(output, value, { options: { labels: known, costs = {} } }) {
    const answer = asText(value).trim();
    const choices = known ?? (/^[A-J]$/i.test(bare(answer)) ? LETTERS : []);
    const right = choices.find((label) => bare(label).toLowerCase() === bare(answer).toLowerCase()) ?? answer;
    const labels = [...new Set([...choices, right])];
    const picked = labelIn(output, labels);
    if (picked === right) return { score: 1, feedback: "Correct." };
    if (picked === undefined)
      return {
        score: 0,
        feedback: `The output must pick exactly one of ${listed(labels)}. The right one is ${quoted(right)}.`,
      };

    const costOf = (truth: string, said: string): number => costs[truth]?.[said] ?? 1;
    const worstCost = Math.max(
      ...labels.flatMap((truth) => labels.map((said) => (said === truth ? 0 : costOf(truth, said)))),
    );
    const weight =
      Object.keys(costs).length > 0 ? ` This mistake costs ${costOf(right, picked)}, and the worst ${worstCost}.` : "";
    return {
      score: worstCost === 0 ? 1 : 1 - costOf(right, picked) / worstCost,
      pass: false,
      feedback: `It picked ${quoted(picked)}, and the right one is ${quoted(right)}.${weight}`,
    };
  },
};
