import { sliceOf } from "../python/access";
import { calculate } from "../python/arithmetic";
import { entriesOf } from "../python/collection-methods";
import { percentFormat } from "../python/format";
import { repeated } from "../python/limits";
import { escaped, joined, str } from "../python/print";
import { type Builtin, plain, REQUIRED, takes } from "../python/signature";
import { capitalized, centered, linesOf, replaced, stripped } from "../python/text";
import {
  Dict,
  integerOf,
  isNumeric,
  isText,
  lengthOf,
  Markup,
  type PyValue,
  textOf,
  truthOf,
  tuple,
  Undefined,
  unsupported,
  withSafetyOf,
} from "../python/values";
import { SPACE } from "../syntax/space";
import { wrapped } from "./wrap";

/** Unlike Python's `title()`, the filter starts no word after an apostrophe or a digit. */
const TITLE_WORD = new RegExp(`([^-${SPACE}({[<])([^-${SPACE}({[<]*)`, "gu");

const changing = (change: (text: string) => string): Builtin =>
  plain((value) => withSafetyOf(value, change(str(value))));

function percentEncoded(value: PyValue): string {
  return encodeURIComponent(str(value)).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export const TEXT_FILTERS: Record<string, Builtin> = {
  capitalize: changing(capitalized),
  center: takes({ width: 80n }, (value, { width }) => withSafetyOf(value, centered(str(value), integerOf(width)))),
  escape: plain((value) => new Markup(escaped(value))),
  forceescape: plain((value) => new Markup(escaped(str(value)))),
  format: (value, { args, named }) => {
    if (args.length > 0 && named.size > 0) throw new Error("the arguments must all have names, or none");
    return percentFormat(withSafetyOf(value, str(value)), named.size > 0 ? new Dict(named) : tuple(...args));
  },
  indent: takes({ width: 4n, first: false, blank: false }, (value, { width, first, blank }) => {
    const lead = isText(width) ? textOf(width) : repeated(" ", integerOf(width));
    const lines = linesOf(`${textOf(value)}\n`).map((line, at) =>
      (at === 0 ? truthOf(first) : line !== "" || truthOf(blank)) ? lead + line : line,
    );
    return withSafetyOf(value, textOf(joined(lines, "\n", false)));
  }),
  lower: changing((text) => text.toLowerCase()),
  replace: takes({ old: REQUIRED, new: REQUIRED, count: null }, (value, args, { autoescape }) => {
    const count = args.count === null ? -1 : integerOf(args.count);
    const safe = autoescape && [value, args.old, args.new].some((each) => each instanceof Markup);
    if (!safe) return replaced(str(value), str(args.old), str(args.new), count);
    return new Markup(replaced(escaped(value), str(args.old), escaped(args.new), count));
  }),
  safe: plain((value) => new Markup(str(value))),
  string: changing((text) => text),
  title: plain((value) =>
    str(value).replace(TITLE_WORD, (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase()),
  ),
  trim: takes({ chars: null }, (value, { chars }) => withSafetyOf(value, stripped(str(value), chars, "both"))),
  truncate: takes({ length: 255n, killwords: false, end: "...", leeway: null }, (value, args) => {
    const [length, leeway] = [integerOf(args.length), args.leeway === null ? 5 : integerOf(args.leeway)];
    const room = length - lengthOf(args.end);
    if (room < 0 || leeway < 0) throw new Error("the length must leave room for the ending");
    if (lengthOf(value) <= length + leeway) return value;
    const kept = textOf(sliceOf(value, [0n, BigInt(room)]));
    const space = truthOf(args.killwords) ? -1 : kept.lastIndexOf(" ");
    return calculate("+", withSafetyOf(value, space < 0 ? kept : kept.slice(0, space)), args.end);
  }),
  upper: changing((text) => text.toUpperCase()),
  urlencode: takes({}, (value, _, call) => {
    if (isText(value) || isNumeric(value) || value === null || value instanceof Undefined)
      return percentEncoded(value).replaceAll("%2F", "/");
    const pairs = entriesOf({ ...call, args: [value] }).map((pair) => pair.map(percentEncoded).join("="));
    return pairs.join("&").replaceAll("%20", "+");
  }),
  wordcount: plain((value) => BigInt(str(value).match(/[\p{L}\p{N}_]+/gu)?.length ?? 0)),
  wordwrap: takes({ width: 79n, break_long_words: true, wrapstring: null, break_on_hyphens: true }, (value, args) => {
    if (args.wrapstring instanceof Markup) return unsupported("a wrapstring that is marked as safe");
    if (typeof args.break_on_hyphens !== "boolean") return unsupported("a break_on_hyphens that is not true or false");
    const newline = args.wrapstring === null ? "\n" : textOf(args.wrapstring);
    const wrap = (line: string): string[] =>
      wrapped(line, integerOf(args.width), truthOf(args.break_long_words), truthOf(args.break_on_hyphens));
    return linesOf(textOf(value))
      .map((line) => wrap(line).join(newline))
      .join(newline);
  }),
};
