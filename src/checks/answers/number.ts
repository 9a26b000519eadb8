import * as z from "zod";
import { asText } from "../../base/json";
import { answerOf } from "../../cases/labels";
import { type CheckKind, GradingError, quoted } from "../check";
import { hasDecimalCommas, lastNumberIn, type Numeral, scaled } from "./numerals";

/** Allows for floating-point error, so that 0.1 + 0.2 counts as 0.3. */
const ROUNDING = 1e-9;

const OPTIONS = {
  tolerance: z
    .union([z.number().min(0), z.string().regex(/^\d*\.?\d+ ?%$/, "It must be a number, or a share such as 1%.")])
    .optional()
    .describe("For number: how far off it may be, such as 0.01 or 1%."),
  decimal: z
    .enum([".", ","])
    .optional()
    .describe('For number: the decimal mark, which decides what 1,250 is. The default is that of the answers, or ".".'),
};

function isWithin(given: Numeral, wanted: Numeral, tolerance: number | string): boolean {
  const allowed = (right: number): number =>
    typeof tolerance === "number" ? tolerance : (Math.abs(right) * Number.parseFloat(tolerance)) / 100;
  if (given.exact !== undefined && wanted.exact !== undefined)
    return Math.abs(Number(given.exact - wanted.exact)) <= allowed(wanted.value) + ROUNDING;
  const isNear = (got: number, right: number): boolean =>
    Math.abs(got - right) <=
    allowed(right) + ROUNDING * Math.min(1, Math.abs(right)) + 2 * Number.EPSILON * Math.abs(right);
  // Where only one side says "million", the other may count in millions.
  const mayBeUnit = given.scale === undefined || wanted.scale === undefined;
  return isNear(scaled(given), scaled(wanted)) || (mayBeUnit && isNear(given.value, wanted.value));
}

function shown(numeral: Numeral): string {
  return String(numeral.exact ?? Number(scaled(numeral).toPrecision(15)));
}

export const number: CheckKind<typeof OPTIONS> = {
  summary: 'The last number in the output is the value\'s, within "tolerance".',
  options: OPTIONS,
  inferOptions: (_, cases) => (hasDecimalCommas(cases.map(answerOf)) ? { decimal: "," } : {}),
  validateValue: (value) =>
    value === undefined || /\p{N}|\{\{/u.test(asText(value))
      ? undefined
      : `${quoted(value)} holds no number. Give one.`,
  requirement: (value) => `end on the number ${asText(value)}`,
  grade(output, value, { options: { tolerance = 0, decimal = "." } }) {
    const given = lastNumberIn(output, decimal);
    const wanted = lastNumberIn(asText(value), typeof value === "number" ? "." : decimal);
    if (wanted === undefined) throw new GradingError(`${quoted(value)} holds no number.`);
    if (given === undefined)
      return { score: 0, feedback: `The output holds no number. The answer is ${shown(wanted)}.` };
    return isWithin(given, wanted, tolerance)
      ? { score: 1, feedback: "Correct." }
      : { score: 0, feedback: `The last number in the output is ${shown(given)}, and the answer is ${shown(wanted)}.` };
  },
};
