import * as z from "zod";
import { asText } from "../../base/json";
import { type CheckKind, GradingError, quoted } from "../check";

/** A hyphen after a word or a number is not a minus sign. A comma groups thousands, and a point is the decimal mark. */
const NUMBER =
  /(?:(?<![\p{L}\p{N})])([-−])[$€£¥]?)?((?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|(?<![\p{L}\p{N}.])\.\d+)(e[-+]?\d+)?(?:\/([1-9]\d*))?/giu;
/** Allows for floating-point error, so that 0.1 + 0.2 counts as 0.3. */
const ROUNDING = 1e-9;

export function lastNumberIn(text: string): number | undefined {
  const plain = text.replace(/\\d?frac\{(\d+)\}\{(\d+)\}/g, "$1/$2").replaceAll("{,}", ",");
  const [, sign, digits, exponent = "", divisor = "1"] = [...plain.matchAll(NUMBER)].at(-1) ?? [];
  return digits === undefined
    ? undefined
    : ((sign ? -1 : 1) * Number(digits.replaceAll(",", "") + exponent)) / Number(divisor);
}

const OPTIONS = {
  tolerance: z
    .union([z.number().min(0), z.string().regex(/^\d*\.?\d+ ?%$/, "It must be a number, or a share such as 1%.")])
    .optional()
    .describe("For number: how far off it may be, such as 0.01 or 1%."),
};

export const number: CheckKind<typeof OPTIONS> = {
  summary: 'The last number in the output is the value\'s, within "tolerance".',
  options: OPTIONS,
  validateValue: (value) =>
    value === undefined || /\d|\{\{/.test(asText(value)) ? undefined : `${quoted(value)} holds no number. Give one.`,
  requirement: (value) => `end on the number ${asText(value)}`,
  grade(output, value, { options: { tolerance = 0 } }) {
    const [given, wanted] = [lastNumberIn(output), lastNumberIn(asText(value))];
    if (wanted === undefined) throw new GradingError(`${quoted(value)} holds no number.`);
    if (given === undefined) return { score: 0, feedback: `The output holds no number. The answer is ${wanted}.` };
    const allowed = typeof tolerance === "number" ? tolerance : (Math.abs(wanted) * Number.parseFloat(tolerance)) / 100;
    return Math.abs(given - wanted) <= allowed + ROUNDING * Math.min(1, Math.abs(wanted))
      ? { score: 1, feedback: "Correct." }
      : { score: 0, feedback: `The last number in the output is ${given}, and the answer is ${wanted}.` };
  },
};
