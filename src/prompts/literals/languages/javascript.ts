import type { Node } from "@vscode/tree-sitter-wasm";
import { decode, holeAt } from "../atoms";
import { escaped, resolveEscape } from "../escapes";
import { fieldText, partsOf, type SourceLanguage, type StringCall, spanOf, trimCall } from "../language";
import { type Literal, type Quoting, quoting, verbatim } from "../literal";
import { scriptDedent, strips } from "../trimming";

const ESCAPES = /\\(?:\r\n|x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]+\}|[0-3][0-7]{0,2}|[4-7][0-7]?|.)/gs;
const METHODS = new Map(strips("\\s", "trim", "trimStart", "trimEnd"));
const DEDENT = /^(dedent|outdent|stripIndent)$/;
const TEMPLATE = quoting("`", "`", (text) => escaped(text, "`|\\$(?=\\{)"));
const ONE_LINE_TEMPLATE = quoting("`", "`", (text) => TEMPLATE.encode(text)?.replaceAll("\n", "\\n"));

export const javascript: SourceLanguage = {
  literals: ["string", "template_string", "call_expression"],
  literal: (node, source) => (node.type === "string" ? quotedString(node, source) : template(node, source)),
  concat: { type: "binary_expression", operator: "+", coerces: true, token: (expression) => `\${${expression}}` },
  calls: { type: "call_expression", read: call },
  holders: {
    variable_declarator: "name",
    assignment_expression: "left",
    augmented_assignment_expression: "left",
    assignment_pattern: "left",
    pair: "key",
    field_definition: "property",
    public_field_definition: "name",
    jsx_attribute: "name",
  },
};

function resolve(sequence: string): string {
  return /^\\[ae]$/.test(sequence) ? sequence.slice(1) : resolveEscape(sequence);
}

function quotedString(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  const quote = source.charAt(start);
  // TypeScript's type `string` is a node of the same name.
  if (!/["']/.test(quote)) return undefined;
  const encode = (text: string): string => escaped(text, `[${quote}\\n\\t]`);
  if (source[start - 1] !== "=" || node.parent?.type !== "jsx_attribute") {
    const atoms = decode(source, start + 1, end - 1, { escapes: ESCAPES, resolve });
    return { start, end, atoms, quotings: [quoting(quote, quote, encode)] };
  }
  // A JSX attribute has entities in place of escapes, and compilers differ on its line breaks.
  if (/&#?\w+;|\n/.test(node.text)) return undefined;
  const attribute = quoting(quote, quote, verbatim(new RegExp(`[${quote}\\n]|&#?\\w+;`)));
  const quotings = [attribute, quoting(`{${quote}`, `${quote}}`, encode)];
  return { start, end, atoms: decode(source, start + 1, end - 1, {}), quotings };
}

/** A template literal, with its tag if the tag is known. */
function template(node: Node, source: string): Literal | undefined {
  const { start, end } = spanOf(node);
  if (source[end - 1] !== "`") return undefined;
  const tagged = node.type === "call_expression";
  const tag = tagged ? fieldText(node, "function") : "";
  const body = tagged ? node.childForFieldName("arguments") : node;
  const raw = tag === "String.raw";
  // A known tag is read together with its template. Under any other tag, the template is read alone.
  if (!body || (tagged ? !isKnownTag(tag) : isKnownTag(tagOf(node, source)))) return undefined;
  const holes = partsOf(body)
    .filter((part) => part.type === "template_substitution")
    .map((part) => holeAt(source, part.startIndex, part.endIndex, part.text.slice(2, -1)));
  const atoms = decode(source, body.startIndex + 1, end - 1, raw ? { holes } : { holes, escapes: ESCAPES, resolve });
  const open = source.slice(start, body.startIndex + 1);
  if (!tagged) return { start, end, interpolates: true, atoms, quotings: [TEMPLATE, ONE_LINE_TEMPLATE] };
  if (raw)
    return {
      start,
      end,
      interpolates: true,
      atoms,
      quotings: [quoting(open, "`", verbatim(/`|\$\{|\\(?:$|\p{Cs})/u)), TEMPLATE],
    };

  const dedented = scriptDedent(atoms);
  const own: Quoting = {
    // The packages that offer this tag disagree about backslashes, so a text that holds one goes without the tag.
    encode: (text) => (verbatim(/\\/)(text) === undefined ? undefined : TEMPLATE.encode(text)),
    enclose: (text) => `${open}${dedented.pad(text)}\``,
    margin: dedented.inset("\n").slice(1),
  };
  return { start, end, interpolates: true, atoms: dedented.atoms, quotings: [own, TEMPLATE] };
}

function tagOf(node: Node, source: string): string {
  if (!/\w\s*$/.test(source.slice(Math.max(0, node.startIndex - 20), node.startIndex))) return "";
  const { parent } = node;
  return parent?.type === "call_expression" ? fieldText(parent, "function") : "";
}

function isKnownTag(tag: string): boolean {
  return tag === "String.raw" || DEDENT.test(tag);
}

function call(node: Node): StringCall | undefined {
  const callee = node.childForFieldName("function");
  const name = callee?.type === "member_expression" ? fieldText(callee, "property") : (callee?.text ?? "");
  if (name !== "join" && !METHODS.has(name) && !DEDENT.test(name)) return undefined;
  const list = node.childForFieldName("arguments");
  if (list?.type !== "arguments") return undefined;
  const receiver = callee?.childForFieldName("object");
  const [argument, extra] = partsOf(list);
  if (!argument) return trimCall(receiver, METHODS.get(name));
  if (name === "join" && receiver?.type === "array") return { kind: "join", array: receiver, separator: argument };
  return !extra && DEDENT.test(name) ? trimCall(argument, scriptDedent) : undefined;
}
