import { SPACED_LETTER, withAsciiDigits, withPlainCharacters } from "../../base/text/scripts";

export type DecimalMark = "." | ",";

/** A number as a text states it. */
export interface Numeral {
  value: number;
  /** Set for a whole number, whose digits `value` may have too few of. */
  exact?: bigint;
  /** What a word such as "million" after it multiplies it by. */
  scale?: number;
}

const SCALES: Record<string, number> = {
  thousand: 1e3,
  k: 1e3,
  lakh: 1e5,
  million: 1e6,
  crore: 1e7,
  billion: 1e9,
  bn: 1e9,
  trillion: 1e12,
  ...{ 千: 1e3, 万: 1e4, 萬: 1e4, 만: 1e4, 百万: 1e6, 千万: 1e7, 亿: 1e8, 億: 1e8, 억: 1e8, 万亿: 1e12, 兆: 1e12 },
};
/** "千米" and "千克" are units, like "km" and "kg". */
const SCALE = `(?:thousand|lakh|million|crore|billion|trillion|(?<! )k|bn)(?=s?(?!${SPACED_LETTER}))|万亿|[百千]万|[万萬만亿億억兆]|千(?![米克瓦卡焦帕])`;

/** Every way to write a number's digits. Where two fit, as in "1,250", the one with the given decimal mark is first. */
function digitsPattern(decimal: DecimalMark): string {
  const grouped = (by: string, mark: string): string =>
    String.raw`(?!0)\d{1,3}(?:${by}\d\d){0,8}(?:${by}\d{3})+(?!${by}?\d)(?:${mark}\d+)?`;
  const [own, other] = decimal === "." ? [String.raw`\.`, ","] : [",", String.raw`\.`];
  return [
    grouped(other, own),
    // With the marks the other way round, it takes a second group or a fraction to leave no doubt.
    String.raw`(?=\d+${own}\d{3}[.,]\d)${grouped(own, other)}`,
    String.raw`(?!0)\d{1,3}(?:[ '’]\d{3})+(?![\d/]|-\p{L})(?:[.,]\d+)?`,
    String.raw`\d+\.\d+`,
    // "1,2,3" is a list.
    String.raw`(?<!\d,)\d+,\d+(?![.,]?\d)`,
    String.raw`\d+`,
    String.raw`(?<![\p{L}\p{N}.)])\.\d+`,
  ].join("|");
}

/** A hyphen after a word or a number is not a minus sign. */
function numberPattern(decimal: DecimalMark): RegExp {
  return new RegExp(
    String.raw`(?:(?<!${SPACED_LETTER}|[\d)%])(?<minus>[-–])\p{Sc}?)?` +
      String.raw`(?:(?<whole>\d+) (?=\d{1,2}/\d{1,2}(?![\d/])))?(?<digits>${digitsPattern(decimal)})` +
      String.raw`(?:(?:e| ?[×x*·] ?10\^)(?<exponent>[-+]?\d+)|\^(?<power>-?\d+)|/(?<divisor>[1-9]\d*(?:\.\d+)?))?` +
      `(?: ?(?<scale>${SCALE}))?`,
    "giu",
  );
}

const PATTERNS = { ".": numberPattern("."), ",": numberPattern(",") };
/** The end of a name or a unit that digits may belong to, as in "CO2", "m^2", "s^-1" or "x_1". */
const NAME_END = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}](?:[})]?[_^])?$/u;
const CURRENCIES = new Set([...Intl.supportedValuesOf("currency"), "R", "Rs", "RM", "Rp", "kr"]);

/** Plain characters in place of LaTeX and Unicode's forms. */
function plain(text: string): string {
  const apart = withAsciiDigits(text)
    // A Chinese comma ends a clause, but for one before "000".
    .replace(/，(?!0\d\d)/g, ", ")
    .replace(/(?<=\p{L})(?:⁻?[⁰¹²³⁴-⁹])+|[₀-₉]+/gu, "");
  return withPlainCharacters(apart)
    .replace(/(?<=\d)(?=\\[dt]?frac)/g, " ")
    .replace(/\\[dt]?frac\{(-?[\d.]+)\}\{([\d.]+)\}/g, "$1/$2")
    .replace(/([_^])(?:\{([-+]?\d+)\}|\(([-+]?\d+)\))/g, "$1$2$3")
    .replace(/\\(?:times|cdot)/g, "×")
    .replaceAll("\\,", " ")
    .replaceAll("\\$", "$")
    .replace(/\{,\}|,\\!/g, ",");
}

/** The digits with no grouping, and with a point as the decimal mark. */
function canonical(digits: string, decimal: DecimalMark): string {
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  const groups = marks.length > 1 ? marks[0] === last : last !== decimal && /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
  const at = last === undefined || groups ? digits.length : digits.lastIndexOf(last);
  return digits.slice(0, at).replace(/\D/g, "") + digits.slice(at).replace(",", ".");
}

function numeralOf({ groups = {} }: RegExpExecArray, decimal: DecimalMark): Numeral {
  const { minus, whole, digits = "", exponent, power, divisor, scale } = groups;
  const written = canonical(digits, decimal);
  const size = Number(whole ?? 0) + Number(`${written}e${exponent ?? 0}`) ** Number(power ?? 1) / Number(divisor ?? 1);
  const isWhole = /^\d+(?:\.0+)?$/.test(written) && (exponent ?? power ?? divisor ?? scale) === undefined;
  return {
    value: minus ? -size : size,
    exact: isWhole ? BigInt((minus ? "-" : "") + written.replace(/\..*/, "")) : undefined,
    scale: scale === undefined ? undefined : SCALES[scale.toLowerCase()],
  };
}

export function scaled({ value, scale = 1 }: Numeral): number {
  return value * scale;
}

/** The last number in a text. Digits in a name or a unit count only if there are no others. */
export function lastNumberIn(written: string, decimal: DecimalMark): Numeral | undefined {
  const text = plain(written);
  const matches = [...text.matchAll(PATTERNS[decimal])];
  const isInName = ({ index, 0: number }: RegExpExecArray): boolean => {
    const before = text.slice(Math.max(0, index - 5), index);
    const word = /[A-Za-z]*$/.exec(before)?.[0] ?? "";
    return NAME_END.test(before) && /^-?\d{1,2}$/.test(number) && !CURRENCIES.has(word);
  };
  const free = matches.findLastIndex((match) => !isInName(match));
  const [last, ...earlier] = (free < 0 ? matches : matches.slice(0, free + 1)).reverse();
  if (!last) return undefined;

  // "3万5000" is one number.
  let [numeral, start] = [numeralOf(last, decimal), last.index];
  for (const match of earlier) {
    const part = numeralOf(match, decimal);
    if (match.index + match[0].length !== start || part.scale === undefined) break;
    const value = scaled(part) + Math.sign(part.value) * scaled(numeral);
    [numeral, start] = [{ value, scale: 1 }, match.index];
  }
  return numeral;
}

/** Whether some of the texts have a comma that can only be a decimal mark, and none has such a point. */
export function hasDecimalCommas(texts: readonly string[]): boolean {
  const shows = (mark: string): boolean => {
    const fraction = new RegExp(String.raw`^\D*(?:[\d.,]*\d${mark}(?:\d{1,2}|\d{4,})|0${mark}\d+)\D*$`);
    return texts.some((text) => fraction.test(text));
  };
  return shows(",") && !shows(String.raw`\.`);
}
