import type { Span } from "../../prompts/literals/literal";
import type { Slot } from "../../prompts/slot";

/** Python and JavaScript in one small syntax tree. It holds no node of the parser's, so it outlives the parse. */

export type Expression = Span & ExpressionForm;
export type ExpressionOf<Kind extends ExpressionForm["kind"]> = Extract<Expression, { kind: Kind }>;

export type ExpressionForm =
  /** `holes` has an expression for each of the slot's interpolations, but for those that `%` fills. */
  | { kind: "string"; slot: Slot; holes: (Expression | undefined)[] }
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "pattern"; source: string; flags: string }
  | { kind: "name"; name: string }
  | { kind: "member"; of: Expression; key: Expression }
  | { kind: "call"; callee: Expression; items: Item[] }
  | { kind: "list" | "map"; items: Item[]; isTuple?: boolean }
  | { kind: "operation"; operator: string; operands: Expression[] }
  | { kind: "conditional"; test: Expression; yes: Expression; no: Expression }
  | { kind: "comprehension"; element: Expression; target: Target; over: Expression; test?: Expression }
  | { kind: "assignment"; target: Target; value: Expression; declares?: boolean; appends?: boolean }
  | { kind: "function"; name: string; parameters: Parameter[]; body: Statement[]; decorators: Expression[] }
  | { kind: "class"; name: string; bases: Expression[]; body: Statement[] }
  /** `name` is what is taken from the module, and without one it is the module itself. */
  | { kind: "import"; from: string; name?: string }
  /** Anything else, with the expressions in it that still have to be looked at. */
  | { kind: "other"; parts: Expression[] };

/** An argument, an element or an entry. */
export interface Item {
  key?: Expression;
  value: Expression;
  spread?: "items" | "entries";
}

/** What can be assigned to. */
export type Target =
  | { kind: "place"; place: Expression }
  /** Destructuring. An element with no key takes the rest. */
  | { kind: "parts"; parts: { key: string | number | undefined; target: Target; initial?: Expression }[] };

export interface Parameter {
  target: Target;
  initial?: Expression;
  type?: Expression;
  /** `Context` in `Runtime[Context]`: the class of what an SDK hands over as `context` or `deps`. */
  contextType?: Expression;
  rest?: "items" | "entries";
}

export type Statement = Span & StatementForm;

export type StatementForm =
  | { kind: "expression"; value: Expression }
  /** A class's attribute that has a type and no value. */
  | { kind: "field"; name: string; type?: Expression }
  | { kind: "if"; test: Expression; yes: Statement[]; no: Statement[] }
  /** Without `over`, it is a loop on a condition. */
  | { kind: "loop"; target?: Target; over?: Expression; body: Statement[] }
  | { kind: "return"; value?: Expression }
  | { kind: "delete"; place: Expression }
  | { kind: "import-all"; from: string }
  /** Python's `global` and `nonlocal`. */
  | { kind: "outer"; names: string[] }
  | { kind: "raise" | "break" | "continue" };

export function nameIn(target: Target): string | undefined {
  return target.kind === "place" && target.place.kind === "name" ? target.place.name : undefined;
}

/** The statement that gives a name a value. */
export function binding(span: Span, name: string, value: ExpressionForm & Partial<Span>): Statement {
  const target: Target = { kind: "place", place: { ...span, kind: "name", name } };
  return {
    ...span,
    kind: "expression",
    value: { ...span, kind: "assignment", target, value: { ...span, ...value }, declares: true },
  };
}

/** The name and the value of a statement such as `x = …`, `def x` or `class X`. */
export function boundBy(statement: Statement): { name: string; value: Expression } | undefined {
  const assignment = statement.kind === "expression" && statement.value.kind === "assignment" && statement.value;
  const name = assignment ? nameIn(assignment.target) : undefined;
  return assignment && name !== undefined ? { name, value: assignment.value } : undefined;
}
