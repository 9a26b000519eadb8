import type { Node } from "@vscode/tree-sitter-wasm";
import { fieldText, partsOf, spanOf } from "../../prompts/literals/language";
import { scriptImports } from "../../prompts/source-code/import-statements";
import { asIfs, evaluating, importStatements, type LanguageSyntax, type TreeConverter } from "./converter";
import { entryOf, expression, targetOf } from "./script-expressions";
import { type AssignmentTarget, binding, boundBy, type SourceExpression, type SourceStatement } from "./tree";

/** JavaScript and TypeScript. */
export const script: LanguageSyntax = { expression, statements };

function statements(node: Node, convert: TreeConverter): SourceStatement[] {
  const span = spanOf(node);
  const block = (name: string): SourceStatement[] => convert.statements(node.childForFieldName(name));
  switch (node.type) {
    case "program":
    case "statement_block":
    case "else_clause":
    case "finally_clause":
    case "try_statement":
      return hoisted(partsOf(node).flatMap(convert.statements));
    case "expression_statement":
      return partsOf(node).map((part) => evaluating(part, convert.expression(part)));
    case "lexical_declaration":
    case "variable_declaration":
      return partsOf(node).map((part) => {
        const target = targetOf(part.childForFieldName("name") ?? part, convert);
        return evaluating(part, { kind: "assignment", target, value: convert.field(part, "value"), declares: true });
      });
    case "function_declaration":
    case "generator_function_declaration":
    case "class_declaration":
    case "abstract_class_declaration":
      return [binding(span, fieldText(node, "name"), convert.expression(node))];
    case "enum_declaration": {
      const items = partsOf(node.childForFieldName("body")).map((part) => entryOf(part, convert));
      return [binding(span, fieldText(node, "name"), { kind: "map", items })];
    }
    case "if_statement":
      return [
        {
          ...span,
          kind: "if",
          test: convert.field(node, "condition"),
          yes: block("consequence"),
          no: block("alternative"),
        },
      ];
    case "switch_statement":
      return asIfs(node, convert.field(node, "value"), branchesOf(node, convert));
    case "for_in_statement": {
      const target = targetOf(node.childForFieldName("left") ?? node, convert);
      const right = convert.field(node, "right");
      const keys: SourceExpression = { ...spanOf(node), kind: "operation", operator: "keys", operands: [right] };
      const over = fieldText(node, "operator") === "in" ? keys : right;
      return [{ ...span, kind: "loop", target, over, body: block("body") }];
    }
    case "for_statement":
      return [{ ...span, kind: "loop", ...countOf(node, convert), body: block("body") }];
    case "while_statement":
    case "do_statement":
      return [{ ...span, kind: "loop", body: block("body") }];
    case "return_statement":
      return [{ ...span, kind: "return", value: partsOf(node).map(convert.expression)[0] }];
    case "throw_statement":
      return [{ ...span, kind: "raise" }];
    case "break_statement":
      return [{ ...span, kind: "break" }];
    case "continue_statement":
      return [{ ...span, kind: "continue" }];
    case "import_statement":
      return importStatements(node, scriptImports(node));
    case "export_statement":
      return fieldText(node, "source") ? importStatements(node, scriptImports(node)) : exportsOf(node, convert);
    default:
      return [];
  }
}

/** The tracer takes every name of a module for exported, so an `export` matters only where it adds a name. */
function exportsOf(node: Node, convert: TreeConverter): SourceStatement[] {
  const span = spanOf(node);
  const value = convert.optional(node, "value");
  if (value) return [binding(span, "default", value)];
  const declared = convert.statements(node.childForFieldName("declaration"));
  const name = declared[0] && boundBy(declared[0])?.name;
  if (name !== undefined && /^export\s+default\b/.test(node.text))
    return [...declared, binding({ start: span.end, end: span.end }, "default", { kind: "name", name })];
  const [clause] = partsOf(node);
  if (clause?.type !== "export_clause") return declared;
  return partsOf(clause).flatMap((specifier) => {
    const alias = fieldText(specifier, "alias");
    return alias ? binding(span, alias, { kind: "name", name: fieldText(specifier, "name") }) : [];
  });
}

/** Moves functions and imports to the top, as JavaScript does. */
function hoisted(all: SourceStatement[]): SourceStatement[] {
  const isEarly = (statement: SourceStatement): boolean =>
    /^(?:function|import)$/.test(boundBy(statement)?.value.kind ?? "");
  return [...all.filter(isEarly), ...all.filter((statement) => !isEarly(statement))];
}

/** The branches of a `switch`. A `case` with no statements falls through to the next. */
function branchesOf(node: Node, convert: TreeConverter): { values: SourceExpression[]; body: SourceStatement[] }[] {
  let values: SourceExpression[] = [];
  return partsOf(node.childForFieldName("body")).flatMap((clause) => {
    const value = convert.optional(clause, "value");
    const body = clause.childrenForFieldName("body").flatMap(convert.statements);
    values = value ? [...values, value] : [];
    if (body.length === 0) return [];
    const branch = { values, body: body.filter(({ kind }) => kind !== "break") };
    values = [];
    return branch;
  });
}

/** `for (let i = START; i < END; i++)`, as a loop over that range. */
function countOf(node: Node, convert: TreeConverter): { target: AssignmentTarget; over: SourceExpression } | undefined {
  const [declared] = convert.statements(node.childForFieldName("initializer"));
  const { name, value: start } = (declared && boundBy(declared)) ?? {};
  const written = node.childForFieldName("condition");
  const condition = written?.type === "expression_statement" ? written.firstNamedChild : written;
  const stepsByOne = [`${name}++`, `++${name}`, `${name} += 1`].includes(fieldText(node, "increment"));
  if (name === undefined || !start || !condition || !stepsByOne) return undefined;
  if (fieldText(condition, "left") !== name || fieldText(condition, "operator") !== "<") return undefined;
  return {
    target: { kind: "place", place: { ...spanOf(node), kind: "name", name } },
    over: {
      ...spanOf(node),
      kind: "operation",
      operator: "range",
      operands: [start, convert.field(condition, "right")],
    },
  };
}
