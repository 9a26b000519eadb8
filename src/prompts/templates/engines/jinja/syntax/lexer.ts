import type { EngineContext } from "../../engine";
import { afterSpace, trimEnd, withLineFeeds, withoutLastNewline } from "./space";

export type JinjaOptions = NonNullable<EngineContext["options"]>;

export interface Token {
  /** A `symbol` is an operator, a bracket, or the start or end of a tag. */
  type: "text" | "name" | "string" | "integer" | "float" | "symbol" | "end";
  value: string;
  /** Where its tag starts in the template. */
  offset: number;
}

const OPENING = /\{([{%#])([-+]?)/g;
const RAW = /\s*raw\s*(-?)%\}/y;
const END_RAW = /\{%([-+]?)\s*endraw\s*([-+]?)%\}/g;
const END_COMMENT = /([-+]?)#\}/g;
const CLOSING = { "{{": /(-?)\}\}/y, "{%": /([-+]?)%\}/y };
const DIGITS = "\\d+(?:_\\d+)*";
const WORDS = [
  ["float", new RegExp(`(?<!\\.)${DIGITS}(?:(?:\\.${DIGITS})?e[-+]?${DIGITS}|\\.${DIGITS})`, "iy")],
  ["integer", /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy],
  ["name", /[\p{XID_Start}_]\p{XID_Continue}*/uy],
  ["string", /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/sy],
  ["symbol", /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,]/y],
] as const;

export function syntaxError(reason: string, source: string, offset: number): Error {
  return new Error(`${reason}, in line ${source.slice(0, offset).split("\n").length} of the template`);
}

/** Cuts a template into text and the words of its tags. White-space control is applied, and comments are dropped. */
export function tokenize(template: string, options: JinjaOptions = {}): Token[] {
  const source = options.keepTrailingNewline ? template : withoutLastNewline(template);
  const tokens: Token[] = [];
  let at = 0;

  const find = (pattern: RegExp, from = at): RegExpExecArray | null => {
    pattern.lastIndex = from;
    return pattern.exec(source);
  };
  const fail = (reason: string, offset: number): never => {
    throw syntaxError(reason, source, offset);
  };

  /** Takes the text up to a tag, less the white space that the tag strips before itself. */
  function textUntil(end: number, sign: string | undefined, isBlock: boolean): void {
    let text = withLineFeeds(source.slice(at, end));
    if (sign === "-") text = trimEnd(text);
    else if (sign !== "+" && isBlock && options.lstripBlocks) {
      const line = text.lastIndexOf("\n") + 1;
      const startsLine = line > 0 || at === 0 || /[\r\n]/.test(source.charAt(at - 1));
      if (startsLine && afterSpace(text, line) === text.length) text = text.slice(0, line);
    }
    if (text !== "") tokens.push({ type: "text", value: text, offset: at });
  }

  /** Moves past the end of a tag, and the white space that the tag strips after itself. */
  function close(closing: RegExpExecArray, sign: string | undefined, isBlock: boolean): void {
    at = closing.index + closing[0].length;
    if (sign === "-") at = afterSpace(source, at);
    else if (sign !== "+" && isBlock && options.trimBlocks) at += find(/\r\n?|\n/y)?.[0].length ?? 0;
  }

  function tag(opening: "{{" | "{%", offset: number): void {
    tokens.push({ type: "symbol", value: opening, offset });
    // Inside brackets `}}` closes two dicts, and not the tag.
    for (let depth = 0; ; ) {
      at = afterSpace(source, at);
      const closing = depth === 0 && find(CLOSING[opening]);
      if (closing) {
        tokens.push({ type: "symbol", value: closing[0].slice(-2), offset });
        close(closing, closing[1], opening === "{%");
        return;
      }
      if (at >= source.length) fail(`${opening} is not closed`, offset);
      const token = word(offset);
      if (token.type === "symbol") depth += Number("([{".includes(token.value)) - Number(")]}".includes(token.value));
      if (depth < 0) fail(`unexpected "${token.value}"`, offset);
      tokens.push(token);
    }
  }

  function word(offset: number): Token {
    for (const [type, pattern] of WORDS) {
      const value = find(pattern)?.[0];
      if (value === undefined) continue;
      at += value.length;
      return { type, value: type === "string" ? unescaped(withLineFeeds(value.slice(1, -1))) : value, offset };
    }
    return fail(`unexpected character ${JSON.stringify(source.charAt(at))}`, at);
  }

  for (let opening = find(OPENING); opening; opening = find(OPENING)) {
    const { 0: whole, 1: kind, 2: sign, index } = opening;
    textUntil(index, sign, kind !== "{");
    at = index + whole.length;
    const raw = kind === "%" && find(RAW);
    if (raw) {
      close(raw, raw[1], false);
      const end = find(END_RAW) ?? fail("{% raw %} has no {% endraw %}", index);
      textUntil(end.index, end[1], true);
      close(end, end[2], true);
    } else if (kind === "#") {
      const end = find(END_COMMENT) ?? fail("{# is not closed", index);
      close(end, end[1], true);
    } else tag(kind === "{" ? "{{" : "{%", index);
  }
  textUntil(source.length, undefined, false);
  return tokens;
}

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "\n": "" };

/** Resolves the escapes of a Python string. One that Python does not know, such as `\d`, keeps its backslash. */
function unescaped(text: string): string {
  return text.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|.)/gs, (whole, code: string) => {
    if (/^[0-7]/.test(code)) return String.fromCodePoint(Number.parseInt(code, 8));
    if (code.length > 1) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    if (/[xuUN\x80-\uffff]/.test(code)) throw new Error(`the escape ${whole} in a string is not supported`);
    return ESCAPES[code] ?? (/["'\\]/.test(code) ? code : whole);
  });
}
