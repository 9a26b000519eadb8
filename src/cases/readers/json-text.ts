import { printParseErrorCode, visit } from "jsonc-parser";
import { closingQuote, type Json, parseJson } from "../../base/json";
import { LIMITS, TOO_DEEP } from "../../base/limits";
import { Problem } from "../../base/problem";
import { checkSize } from "./reader";

export interface ScannedJson {
  text: string;
  /** The text, with quotes around each number that JavaScript would print differently, such as `1.10`. */
  spelled: string;
  /** About how many values the text holds. */
  values: number;
  /** The line on which each item of the outermost lists starts, for items that are objects or lists. */
  itemLines: number[];
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/**
 * Scans a text before `JSON.parse`, which is fast but has no limits, gives no lines, and loses how numbers were
 * written.
 */
export function scanJson(text: string, file: string, firstLine: number): ScannedJson {
  const itemLines: number[] = [];
  let [spelled, copied, line, depth, lists, values] = ["", 0, firstLine, 0, 0, 1];
  let itemDepth = -1;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character === '"') at = closingQuote(text, at);
    else if (character === "\n") line++;
    else if (character === ",") checkSize(file, itemLines.length, ++values);
    else if (character === "{" || character === "[") {
      if (depth === itemDepth && lists === 1) itemLines.push(line);
      if (++depth > LIMITS.nesting) throw new Problem(TOO_DEEP, { file, line });
      if (character === "[" && ++lists === 1) itemDepth = depth;
      values++;
    } else if (character === "}" || character === "]") {
      depth--;
      if (character === "]") lists--;
    } else if (character === "-" || (character >= "0" && character <= "9")) {
      NUMBER.lastIndex = at;
      const number = NUMBER.exec(text)?.[0] ?? character;
      if (number !== "-" && String(Number(number)) !== number) {
        spelled += `${text.slice(copied, at)}"${number}"`;
        copied = at + number.length;
      }
      at += number.length - 1;
    }
  }
  return { text, spelled: spelled + text.slice(copied), values, itemLines };
}

/** Parses a scanned text, or throws a `Problem` with the line of its first syntax error. */
export function jsonValue({ text, spelled }: ScannedJson, file: string, firstLine: number, fix: string): Json {
  const value = parseJson(spelled);
  if (value !== undefined) return value;
  // Node's own message often has no position.
  visit(
    text,
    {
      onError(code, offset, _, line) {
        const fault = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        const near = text.slice(Math.max(0, offset - 20), offset + 20).replace(/\s+/g, " ");
        throw new Problem(`This line is not JSON: ${fault.toLowerCase()} near \`${near.trim()}\`. ${fix}`, {
          file,
          line: firstLine + line,
        });
      },
    },
    { disallowComments: true },
  );
  throw new Problem(`This is not JSON. ${fix}`, { file, line: firstLine });
}
