import { visit } from "jsonc-parser";
import { decode } from "../atoms";
import { escaped, resolveEscape } from "../escapes";
import { expressionOf, quoting, type Reader, type StringExpression } from "../literal";
import { identifierIn } from "../names";

const ESCAPES = /\\(?:u[\da-fA-F]{4}|.)/g;
const QUOTED = quoting('"', '"', (text) => escaped(text, '["\\n\\t]'));

/** The string values of JSON, with or without comments, and of JSON Lines. */
export const readJson: Reader = (source, near) => {
  const expressions: StringExpression[] = [];
  let wellFormed = true;
  // JSON Lines is read as one array, which moves every offset by one.
  const lines = /^\{.*\}\r?\n\{/.test(source);
  visit(
    lines ? `[${source.replaceAll("\n", ",")}]` : source,
    {
      onLiteralValue: (value, offset, length, _line, _column, path) => {
        const start = lines ? offset - 1 : offset;
        const end = start + length;
        if (typeof value !== "string" || (near && (start > near.end || end < near.start))) return;
        const atoms = decode(source, start + 1, end - 1, { escapes: ESCAPES, resolve: resolveEscape });
        const key = path().findLast((step) => typeof step === "string");
        expressions.push(expressionOf({ start, end, atoms, quotings: [QUOTED] }, identifierIn(key ?? "")));
      },
      onError: () => {
        wellFormed = false;
      },
    },
    { allowTrailingComma: true },
  );
  return { expressions, wellFormed };
};
