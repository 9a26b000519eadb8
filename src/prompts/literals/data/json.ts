import { visit } from "jsonc-parser";
import { LIMITS, TOO_DEEP } from "../../../base/limits";
import { Problem } from "../../../base/problem";
import { decode } from "../atoms";
import { resolveEscape } from "../escapes";
import { type DataPath, DOUBLE_QUOTED, type Reader, type StringExpression } from "../literal";
import { expressionOf } from "./expression";

const ESCAPES = /\\(?:u[\da-fA-F]{4}|.)/g;

/** Reads the string values of JSON, with or without comments, and of JSON Lines. */
export function readJson(file: string, wanted: (keys: DataPath) => boolean = () => true): Reader {
  return (source, near) => {
    const expressions: StringExpression[] = [];
    let wellFormed = true;
    let depth = 0;
    const open = (_offset: number, _length: number, line: number): void => {
      if (++depth > LIMITS.nesting) throw new Problem(TOO_DEEP, { file, line: line + 1 });
    };
    const close = (): void => {
      depth--;
    };
    // JSON Lines is read as one array, which moves every offset by one.
    const lines = /^\{.*\}\r?\n\{/.test(source);
    visit(
      lines ? `[${source.replaceAll("\n", ",")}]` : source,
      {
        onObjectBegin: open,
        onArrayBegin: open,
        onObjectEnd: close,
        onArrayEnd: close,
        onLiteralValue: (value, offset, length, _line, _column, path) => {
          const start = lines ? offset - 1 : offset;
          const end = start + length;
          if (typeof value !== "string" || (near && (start > near.end || end < near.start))) return;
          const keys = path();
          if (!wanted(keys)) return;
          const atoms = decode(source, start + 1, end - 1, { escapes: ESCAPES, resolve: resolveEscape });
          expressions.push(expressionOf({ start, end, atoms, quotings: [DOUBLE_QUOTED] }, keys, source));
        },
        onError: () => {
          wellFormed = false;
        },
      },
      { allowTrailingComma: true },
    );
    return { expressions, wellFormed };
  };
}
