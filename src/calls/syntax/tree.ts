import type { Span } from "../../prompts/literals/literal";
import type { Slot } from "../../prompts/slot";

/** One small syntax tree for Python and JavaScript. It refers to no node of the parser, so it outlives the parse. */

export type SourceExpression = Span & ExpressionForm;
export type ExpressionOf<Kind extends ExpressionForm["kind"]> = Extract<SourceExpression, { kind: Kind }>;

export type ExpressionForm =
  /** `holes` has the expression of each of the slot's interpolations, except for those that `%` fills. */
  | { kind: "string"; slot: Slot; holes: (SourceExpression | undefined)[] }
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "pattern"; source: string; flags: string }
  | { kind: "name"; name: string }
  | { kind: "member"; of: SourceExpression; key: SourceExpression }
  | { kind: "call"; callee: SourceExpression; items: SyntaxItem[] }
  | { kind: "list" | "map"; items: SyntaxItem[]; isTuple?: boolean }
  | { kind: "operation"; operator: string; operands: SourceExpression[] }
  | { kind: "conditional"; test: SourceExpression; yes: SourceExpression; no: SourceExpression }
  | {
      kind: "comprehension";
      element: SourceExpression;
      target: AssignmentTarget;
      over: SourceExpression;
      test?: SourceExpression;
    }
  | { kind: "assignment"; target: AssignmentTarget; value: SourceExpression; declares?: boolean; appends?: boolean }
  | { kind: "function"; name: string; parameters: Parameter[]; body: SourceStatement[]; decorators: SourceExpression[] }
  | { kind: "class"; name: string; bases: SourceExpression[]; body: SourceStatement[] }
  /** `name` is the imported name. Without it, the value is the module itself. */
  | { kind: "import"; from: string; name?: string }
  /** Any other expression. Its `parts` must still be evaluated, as they may contain calls. */
  | { kind: "other"; parts: SourceExpression[] };

/** An argument, an element or an entry. */
export interface SyntaxItem {
  key?: SourceExpression;
  value: SourceExpression;
  spread?: "items" | "entries";
}

/** What can be assigned to. */
export type AssignmentTarget =
  | { kind: "place"; place: SourceExpression }
  /** Destructuring. An element with no key takes the rest. */
  | {
      kind: "parts";
      parts: { key: string | number | undefined; target: AssignmentTarget; initial?: SourceExpression }[];
    };

export interface Parameter {
  target: AssignmentTarget;
  initial?: SourceExpression;
  type?: SourceExpression;
  /** `Context` in `Runtime[Context]`: the class of what an SDK hands over as `context` or `deps`. */
  contextType?: SourceExpression;
  rest?: "items" | "entries";
}

export type SourceStatement = Span & StatementForm;

export type StatementForm =
  | { kind: "expression"; value: SourceExpression }
  /** A class's attribute that has a type and no value. */
  | { kind: "field"; name: string; type?: SourceExpression }
  | { kind: "if"; test: SourceExpression; yes: SourceStatement[]; no: SourceStatement[] }
  /** Without `over`, this is a `while` loop. */
  | { kind: "loop"; target?: AssignmentTarget; over?: SourceExpression; body: SourceStatement[] }
  | { kind: "return"; value?: SourceExpression }
  | { kind: "delete"; place: SourceExpression }
  | { kind: "import-all"; from: string }
  /** Python's `global` and `nonlocal`. */
  | { kind: "outer"; names: string[] }
  | { kind: "raise" | "break" | "continue" };

export function nameIn(target: AssignmentTarget): string | undefined {
  return target.kind === "place" && target.place.kind === "name" ? target.place.name : undefined;
}

/** The statement that gives a name a value. */
export function binding(span: Span, name: string, value: ExpressionForm & Partial<Span>): SourceStatement {
  const target: AssignmentTarget = { kind: "place", place: { ...span, kind: "name", name } };
  return {
    ...span,
    kind: "expression",
    value: { ...span, kind: "assignment", target, value: { ...span, ...value }, declares: true },
  };
}

/** The name and the value of a statement such as `x = …`, `def x` or `class X`. */
export function boundBy(statement: SourceStatement): { name: string; value: SourceExpression } | undefined {
  const assignment = statement.kind === "expression" && statement.value.kind === "assignment" && statement.value;
  const name = assignment ? nameIn(assignment.target) : undefined;
  return assignment && name !== undefined ? { name, value: assignment.value } : undefined;
}
