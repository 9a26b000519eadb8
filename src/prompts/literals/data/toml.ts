import { type AST, getStaticTOMLValue, ParseError, parseTOML } from "toml-eslint-parser";
import { decode } from "../atoms";
import { closingQuotes, escaped, resolveEscape } from "../escapes";
import {
  type DataPath,
  DOUBLE_QUOTED,
  type Literal,
  quoting,
  type Reader,
  type StringExpression,
  verbatim,
} from "../literal";
import { expressionOf } from "./expression";

const ESCAPES = /\\(?:[ \t]*\r?\n[ \t\r\n]*|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;

export const readToml: Reader = (source) => {
  try {
    return { expressions: stringsIn(parseTOML(source).body[0], source, []), wellFormed: true };
  } catch (error) {
    if (error instanceof ParseError) return { expressions: [], wellFormed: false };
    throw error;
  }
};

function stringsIn(node: AST.TOMLNode, source: string, keys: DataPath): StringExpression[] {
  if (node.type === "TOMLKeyValue") return stringsIn(node.value, source, [...keys, ...getStaticTOMLValue(node.key)]);
  if (node.type === "TOMLValue")
    return node.kind === "string" ? [expressionOf(literal(node, source), keys, source)] : [];
  if (node.type === "TOMLArray") return node.elements.flatMap((item, at) => stringsIn(item, source, [...keys, at]));
  const table = node.type === "TOMLTable" ? node.resolvedKey : keys;
  return "body" in node ? node.body.flatMap((child) => stringsIn(child, source, table)) : [];
}

function literal({ range: [start, end], style, multiline }: AST.TOMLStringValue, source: string): Literal {
  const width = multiline ? 3 : 1;
  // A line break right after the opening quotes is not part of the value.
  const lead = multiline ? (/^\r?\n/.exec(source.slice(start + 3, end))?.[0].length ?? 0) : 0;
  const decoding = style === "basic" ? { escapes: ESCAPES, resolve: resolveEscape } : {};
  const atoms = decode(source, start + width + lead, end - width, decoding);
  const multilineQuotings = (quotes: string, encode: (text: string) => string | undefined): Literal["quotings"] => [
    ...(multiline && lead === 0 ? [quoting(quotes, quotes, encode)] : []),
    quoting(`${quotes}\n`, quotes, encode),
  ];
  const basics = multiline ? multilineQuotings('"""', (text) => escaped(text, closingQuotes('"'))) : [DOUBLE_QUOTED];
  const literals = multiline ? multilineQuotings("'''", verbatim(/'''|'$/)) : [quoting("'", "'", verbatim(/['\n]/))];
  return { start, end, atoms, quotings: style === "basic" ? basics : [...literals, ...basics] };
}
