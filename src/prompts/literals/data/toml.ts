import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { decode } from "../atoms";
import { closingQuotes, escaped, resolveEscape } from "../escapes";
import { expressionOf, type Literal, quoting, type Reader, type StringExpression, verbatim } from "../literal";
import { identifierIn } from "../names";

const ESCAPES = /\\(?:[ \t]*\r?\n[ \t\r\n]*|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;
const BASIC = quoting('"', '"', (text) => escaped(text, '["\\n\\t]'));

export const readToml: Reader = (source) => {
  try {
    return { expressions: stringsIn(parseTOML(source).body[0], source, undefined), wellFormed: true };
  } catch (error) {
    if (error instanceof ParseError) return { expressions: [], wellFormed: false };
    throw error;
  }
};

function stringsIn(node: AST.TOMLNode, source: string, name: string | undefined): StringExpression[] {
  if (node.type === "TOMLKeyValue") return stringsIn(node.value, source, identifierIn(source.slice(...node.key.range)));
  if (node.type === "TOMLValue") return node.kind === "string" ? [expressionOf(literal(node, source), name)] : [];
  const children = "elements" in node ? node.elements : "body" in node ? node.body : [];
  return children.flatMap((child) => stringsIn(child, source, name));
}

function literal({ range: [start, end], style, multiline }: AST.TOMLStringValue, source: string): Literal {
  const width = multiline ? 3 : 1;
  // A line break right after the opening quotes is not part of the value.
  const lead = multiline ? (/^\r?\n/.exec(source.slice(start + 3, end))?.[0].length ?? 0) : 0;
  const reading = style === "basic" ? { escapes: ESCAPES, resolve: resolveEscape } : {};
  const atoms = decode(source, start + width + lead, end - width, reading);
  const tall = (quotes: string, encode: (text: string) => string | undefined): Literal["quotings"] => [
    ...(multiline && lead === 0 ? [quoting(quotes, quotes, encode)] : []),
    quoting(`${quotes}\n`, quotes, encode),
  ];
  const basics = multiline ? tall('"""', (text) => escaped(text, closingQuotes('"'))) : [BASIC];
  const literals = multiline ? tall("'''", verbatim(/'''|'$/)) : [quoting("'", "'", verbatim(/['\n]/))];
  return { start, end, atoms, quotings: style === "basic" ? basics : [...literals, ...basics] };
}
