import type { Node } from "@vscode/tree-sitter-wasm";
import { withLf } from "../../prompts/literals/atoms";
import { partsOf, spanOf } from "../../prompts/literals/language";
import type { CodeString } from "../../prompts/literals/syntaxes";
import type { ImportedName } from "../../prompts/source-code/import-statements";
import { numberLiteral } from "../../prompts/source-code/languages";
import { binding, type ExpressionForm, type SourceExpression, type SourceStatement } from "./tree";

/** Converts the parser's nodes of one language into the shared syntax tree. */
export interface LanguageSyntax {
  expression(node: Node, convert: TreeConverter): ExpressionForm | undefined;
  statements(node: Node, convert: TreeConverter): SourceStatement[];
}

export interface TreeConverter {
  expression(node: Node): SourceExpression;
  /** The expression in one of a node's fields. A field that is missing reads as null. */
  field(node: Node, name: string): SourceExpression;
  optional(node: Node, name: string): SourceExpression | undefined;
  statements(node: Node | null | undefined): SourceStatement[];
}

export function convertTree(root: Node, strings: readonly CodeString[], syntax: LanguageSyntax): SourceStatement[] {
  const slots = new Map(strings.map(({ node, slot }) => [node.id, slot]));
  const convert: TreeConverter = {
    expression(node) {
      const slot = slots.get(node.id);
      if (!slot) return { ...spanOf(node), ...(syntax.expression(node, convert) ?? { kind: "other", parts: [] }) };
      const holes = slot.interpolations.map(({ token, expression }) => {
        const inner = token.startsWith("%") ? undefined : nodeSpelled(node, expression);
        return inner && convert.expression(inner);
      });
      return { ...spanOf(node), kind: "string", slot, holes };
    },
    field: (node, name) => convert.optional(node, name) ?? literalAt(node, null),
    optional(node, name) {
      const child = node.childForFieldName(name);
      return child ? convert.expression(child) : undefined;
    },
    statements: (node) => (node ? syntax.statements(node, convert) : []),
  };
  return convert.statements(root);
}

/** The outermost node inside a string expression whose text is `code`, the code of an interpolation. */
function nodeSpelled(outer: Node, code: string): Node | undefined {
  for (const part of partsOf(outer)) {
    if (/^string_(?:content|fragment|start|end)$/.test(part.type)) continue;
    const text = withLf(part.text);
    const found = text === code ? part : text.includes(code) ? nodeSpelled(part, code) : undefined;
    if (found) return found;
  }
  return undefined;
}

export function literalAt(node: Node, value: string | number | boolean | null): SourceExpression {
  return { ...spanOf(node), kind: "literal", value };
}

export function numberIn(node: Node): ExpressionForm | undefined {
  const value = numberLiteral(node.text);
  return value === undefined ? undefined : { kind: "literal", value };
}

export function evaluating(node: Node, value: ExpressionForm): SourceStatement {
  return { ...spanOf(node), kind: "expression", value: { ...spanOf(node), ...value } };
}

/** Rewrites `match` and `switch` as nested `if`s. A branch with no values is the default. */
export function asIfs(
  node: Node,
  subject: SourceExpression,
  branches: readonly { values: SourceExpression[]; body: SourceStatement[] }[],
): SourceStatement[] {
  const span = spanOf(node);
  const otherwise = branches.find(({ values }) => values.length === 0)?.body ?? [];
  return branches.reduceRight((no, { values, body }): SourceStatement[] => {
    if (values.length === 0) return no;
    const choices: SourceExpression = { ...span, kind: "list", items: values.map((value) => ({ value })) };
    const test: SourceExpression = { ...subject, kind: "operation", operator: "in", operands: [subject, choices] };
    return [{ ...span, kind: "if", test, yes: body, no }];
  }, otherwise);
}

/** The statements that bind the names of one import. */
export function importStatements(node: Node, names: readonly ImportedName[]): SourceStatement[] {
  const span = spanOf(node);
  return names.map(({ local, module: from, name }): SourceStatement => {
    if (local === undefined) return { ...span, kind: "import-all", from };
    // Python's `import a.b` binds the name `a` to the package `a`.
    const top = local.replace(/\..*/, "");
    return binding(span, top, { kind: "import", from: top === local ? from : top, name });
  });
}
