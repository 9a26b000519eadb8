import { trim } from "../syntax/space";
import { braceFormat } from "./format";
import { repeated } from "./limits";
import { joined } from "./print";
import { type Builtin, plain, REQUIRED, table, takes } from "./signature";
import { capitalized, centered, isLower, isUpper, linesOf, replaced, reversed, split, stripped } from "./text";
import { integerOf, isTuple, lengthOf, listOf, type PyValue, textOf, truthOf, tuple, unsupported } from "./values";

type Method = Builtin<string>;

/** A method that looks for something in `text[start:end]`. The part is undefined if it starts past its end. */
function searching(run: (part: string | undefined, wanted: PyValue, start: number) => PyValue): Method {
  return takes({ sub: REQUIRED, start: null, end: null }, (text, { sub, start, end }) => {
    const all = [...text];
    const offset = (bound: PyValue, absent: number): number => {
      const at = bound === null ? absent : integerOf(bound);
      return at < 0 ? Math.max(0, at + all.length) : at;
    };
    const [from, to] = [offset(start, 0), Math.min(all.length, offset(end, all.length))];
    return run(from > to ? undefined : all.slice(from, to).join(""), sub, from);
  });
}

function finding(search: "indexOf" | "lastIndexOf", required: boolean): Method {
  return searching((part, wanted, start) => {
    const at = part?.[search](textOf(wanted)) ?? -1;
    if (at < 0 && required) throw new Error(`"${textOf(wanted)}" is not in the text`);
    return BigInt(at < 0 ? -1 : start + lengthOf(part?.slice(0, at) ?? ""));
  });
}

function affixed(test: "startsWith" | "endsWith"): Method {
  return searching((part, wanted) =>
    (isTuple(wanted) ? wanted.items : [wanted]).some((each) => part?.[test](textOf(each))),
  );
}

function stripping(sides: Parameters<typeof stripped>[2]): Method {
  return takes({ chars: null }, (text, { chars }) => stripped(text, chars, sides));
}

function padding(pad: (text: string, width: number, fill: string) => string): Method {
  return takes({ width: REQUIRED, fillchar: " " }, (text, { width, fillchar }) => {
    if (lengthOf(textOf(fillchar)) !== 1) throw new Error("the fill must be one character");
    return pad(text, integerOf(width), textOf(fillchar));
  });
}

function splitFromEnd(text: string, separator: string | undefined, limit: number): string[] {
  return split(reversed(text), separator && reversed(separator), limit)
    .map(reversed)
    .reverse();
}

function splitting(cut: typeof split): Method {
  return takes({ sep: null, maxsplit: -1n }, (text, { sep, maxsplit }) =>
    cut(text, sep === null ? undefined : textOf(sep), integerOf(maxsplit)),
  );
}

function partitioning(cut: typeof split, whole: (text: string) => string[]): Method {
  return takes({ sep: REQUIRED }, (text, { sep }) => {
    const [before = "", after] = cut(text, textOf(sep), 1);
    return after === undefined ? tuple(...whole(text)) : tuple(before, sep, after);
  });
}

const matching = (pattern: RegExp): Method => plain((text) => pattern.test(text));

/** JavaScript cannot tell which of ², ½ and 五 Python takes for digits. */
function numerals(name: string): Method {
  return plain((text) => {
    if (/^\p{Nd}*$/u.test(text)) return text !== "";
    return /^[\p{N}\p{Ideographic}]+$/u.test(text) && unsupported(`${name}() of "${text}"`);
  });
}

export const TEXT_METHODS = table<string>({
  capitalize: plain(capitalized),
  center: padding(centered),
  count: searching((part, wanted) => {
    if (part === undefined) return 0n;
    return BigInt(textOf(wanted) === "" ? lengthOf(part) + 1 : part.split(textOf(wanted)).length - 1);
  }),
  endswith: affixed("endsWith"),
  find: finding("indexOf", false),
  format: braceFormat,
  index: finding("indexOf", true),
  isalnum: matching(/^[\p{L}\p{N}]+$/u),
  isalpha: matching(/^\p{L}+$/u),
  isascii: matching(/^\p{ASCII}*$/u),
  isdecimal: matching(/^\p{Nd}+$/u),
  isdigit: numerals("isdigit"),
  islower: plain(isLower),
  isnumeric: numerals("isnumeric"),
  isspace: plain((text) => text !== "" && trim(text) === ""),
  isupper: plain(isUpper),
  join: takes({ items: REQUIRED }, (text, { items }) => joined(listOf(items).map(textOf), text, false)),
  ljust: padding((text, width, fill) => text + repeated(fill, width - lengthOf(text))),
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripping("start"),
  partition: partitioning(split, (text) => [text, "", ""]),
  removeprefix: takes({ prefix: REQUIRED }, (text, { prefix }) =>
    text.startsWith(textOf(prefix)) ? text.slice(textOf(prefix).length) : text,
  ),
  removesuffix: takes({ suffix: REQUIRED }, (text, { suffix }) =>
    text.endsWith(textOf(suffix)) ? text.slice(0, text.length - textOf(suffix).length) : text,
  ),
  replace: takes({ old: REQUIRED, new: REQUIRED, count: -1n }, (text, args) =>
    replaced(text, textOf(args.old), textOf(args.new), integerOf(args.count)),
  ),
  rfind: finding("lastIndexOf", false),
  rindex: finding("lastIndexOf", true),
  rjust: padding((text, width, fill) => repeated(fill, width - lengthOf(text)) + text),
  rpartition: partitioning(splitFromEnd, (text) => ["", "", text]),
  rsplit: splitting(splitFromEnd),
  rstrip: stripping("end"),
  split: splitting(split),
  splitlines: takes({ keepends: false }, (text, { keepends }) => linesOf(text, truthOf(keepends))),
  startswith: affixed("startsWith"),
  strip: stripping("both"),
  title: plain((text) => text.replace(/\p{Cased}+/gu, capitalized)),
  upper: plain((text) => text.toUpperCase()),
  zfill: takes({ width: REQUIRED }, (text, { width }) =>
    text.replace(/^[-+]?/, (sign) => sign + repeated("0", integerOf(width) - lengthOf(text))),
  ),
});
