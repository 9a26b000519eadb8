import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf, spanOf } from "../../prompts/literals/language";
import { unparenthesized } from "../../prompts/literals/pieces";
import { pythonImports } from "../../prompts/source-code/import-statements";
import { asIfs, evaluating, importStatements, type LanguageSyntax, type TreeConverter } from "./converter";
import { expression, parametersOf, targetOf, typeOf } from "./python-expressions";
import { binding, type ExpressionForm, type SourceStatement } from "./tree";

export const python: LanguageSyntax = { expression, statements };

function statements(node: Node, convert: TreeConverter): SourceStatement[] {
  const span = spanOf(node);
  const block = (owner: Node, name = "body"): SourceStatement[] => convert.statements(owner.childForFieldName(name));
  switch (node.type) {
    case "module":
    case "block":
    case "finally_clause":
    case "else_clause":
      return partsOf(node).flatMap(convert.statements);
    case "expression_statement":
      return partsOf(node).map((part): SourceStatement => {
        if (part.type !== "assignment" || part.childForFieldName("right"))
          return evaluating(node, convert.expression(part));
        return { ...span, kind: "field", name: fieldText(part, "left"), type: typeOf(part) };
      });
    case "if_statement":
      return [node, ...partsOf(node).filter(({ type }) => /^el(?:if|se)_clause$/.test(type))].reduceRight(
        (no: SourceStatement[], clause): SourceStatement[] =>
          clause.type === "else_clause"
            ? block(clause)
            : [
                {
                  ...span,
                  kind: "if",
                  test: convert.field(clause, "condition"),
                  yes: block(clause, "consequence"),
                  no,
                },
              ],
        [],
      );
    case "match_statement": {
      const branches = partsOf(node.childForFieldName("body")).map((clause) => ({
        values: partsOf(clause)
          .filter(({ type, text }) => type === "case_pattern" && text !== "_")
          .flatMap((pattern) =>
            pattern.firstNamedChild?.type === "union_pattern" ? partsOf(pattern.firstNamedChild) : pattern,
          )
          .map(convert.expression),
        body: block(clause, "consequence"),
      }));
      return asIfs(node, convert.field(node, "subject"), branches);
    }
    case "for_statement": {
      const target = targetOf(node.childForFieldName("left") ?? node, convert);
      return [{ ...span, kind: "loop", target, over: convert.field(node, "right"), body: block(node) }];
    }
    case "while_statement":
      return [{ ...span, kind: "loop", body: block(node) }];
    case "try_statement":
      return partsOf(node).flatMap(convert.statements);
    case "with_statement":
      return [...partsOf(node.firstNamedChild).map((item) => opened(item, convert)), ...block(node)];
    case "return_statement":
      return [{ ...span, kind: "return", value: partsOf(node).map(convert.expression)[0] }];
    case "raise_statement":
      return [{ ...span, kind: "raise" }];
    case "break_statement":
      return [{ ...span, kind: "break" }];
    case "continue_statement":
      return [{ ...span, kind: "continue" }];
    case "global_statement":
    case "nonlocal_statement":
      return [{ ...span, kind: "outer", names: partsOf(node).map(({ text }) => text) }];
    case "delete_statement":
      return partsOf(node).map((part) => ({ ...span, kind: "delete", place: convert.expression(part) }));
    case "decorated_definition":
      return definition(node.childForFieldName("definition") ?? node, node, convert);
    case "function_definition":
    case "class_definition":
      return definition(node, node, convert);
    case "import_statement":
    case "import_from_statement":
      return importStatements(node, pythonImports(node));
    default:
      return [];
  }
}

function opened(item: Node, convert: TreeConverter): SourceStatement {
  const value = unparenthesized(item.childForFieldName("value") ?? item);
  const [subject = value, alias] = value.type === "as_pattern" ? partsOf(value) : [];
  return alias
    ? binding(spanOf(item), alias.text, convert.expression(subject))
    : evaluating(item, convert.expression(subject));
}

function definition(node: Node, decorated: Node, convert: TreeConverter): SourceStatement[] {
  const [name, body] = [fieldText(node, "name"), convert.statements(node.childForFieldName("body"))];
  const decorators = partsOf(decorated).filter(({ type }) => type === "decorator");
  const bases = partsOf(node.childForFieldName("superclasses")).filter(({ type }) => type !== "keyword_argument");
  const value: ExpressionForm =
    node.type === "class_definition"
      ? { kind: "class", name, bases: bases.map(convert.expression), body }
      : {
          kind: "function",
          name,
          parameters: parametersOf(node, convert),
          body,
          decorators: decorators.map(convert.expression),
        };
  return [binding(spanOf(decorated), name, { ...spanOf(node), ...value })];
}
