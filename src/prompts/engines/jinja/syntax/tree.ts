/** A parsed template. Python's `int` is a bigint here, and its `float` a number. */

export interface Arguments {
  positional: Expression[];
  named: [string, Expression][];
  /** `*list` and `**dict`. */
  spread?: Expression;
  spreadNamed?: Expression;
}

export interface FilterCall {
  name: string;
  args: Arguments;
}

export type Expression =
  | { type: "literal"; value: string | boolean | null | bigint | number }
  | { type: "name"; name: string; offset: number }
  | { type: "list" | "tuple" | "concat"; items: Expression[] }
  | { type: "dict"; entries: [Expression, Expression][] }
  | { type: "attribute"; operand: Expression; name: string }
  | { type: "item"; operand: Expression; key: Expression }
  | { type: "slice"; operand: Expression; bounds: (Expression | undefined)[] }
  | { type: "call"; operand: Expression; args: Arguments }
  | ({ type: "filter"; operand: Expression } & FilterCall)
  | ({ type: "test"; operand: Expression } & FilterCall)
  | { type: "not" | "negative" | "positive"; operand: Expression }
  | { type: "and" | "or"; left: Expression; right: Expression }
  | { type: "arithmetic"; operator: string; left: Expression; right: Expression }
  | { type: "compare"; operand: Expression; chain: [operator: string, Expression][] }
  | { type: "conditional"; test: Expression; body: Expression; otherwise?: Expression };

export type Expressions<Type extends Expression["type"]> = Expression & { type: Type };

/** What is assigned to: a name, several to unpack into, or an attribute of a namespace. */
export type Target = string | Target[] | { namespace: string; attribute: string };

export interface Macro {
  name: string;
  parameters: { name: string; fallback?: Expression }[];
  body: Statement[];
}

export type Statement =
  | { type: "text"; text: string }
  | { type: "print" | "do"; value: Expression; offset: number }
  | { type: "extends"; value: Expression; offset: number }
  | { type: "if"; test: Expression; body: Statement[]; otherwise: Statement[] }
  | {
      type: "for";
      target: Target;
      items: Expression;
      test?: Expression;
      recursive: boolean;
      body: Statement[];
      otherwise: Statement[];
    }
  | { type: "break" | "continue" }
  | { type: "set"; target: Target; value: Expression }
  /** `{% set x %}…{% endset %}`, or with no target `{% filter f %}…{% endfilter %}`. */
  | { type: "capture"; target?: Target; filters: FilterCall[]; body: Statement[] }
  | { type: "with"; bindings: [Target, Expression][]; body: Statement[] }
  | ({ type: "macro" } & Macro)
  | ({ type: "callBlock"; call: Expressions<"call"> } & Macro)
  | { type: "block"; name: string; scoped: boolean; required: boolean; body: Statement[] }
  | { type: "include"; value: Expression; offset: number; ignoreMissing: boolean; withContext: boolean }
  | {
      type: "import";
      value: Expression;
      offset: number;
      withContext: boolean;
      /** With no `exported`, the name is given to the whole module. */
      names: { exported?: string; as: string }[];
    };

export type Statements<Type extends Statement["type"]> = Statement & { type: Type };

function present(expressions: (Expression | undefined)[]): Expression[] {
  return expressions.filter((each) => each !== undefined);
}

export function argumentsOf({ positional, named, spread, spreadNamed }: Arguments): Expression[] {
  return present([...positional, ...named.map(([, value]) => value), spread, spreadNamed]);
}

export function operandsOf(node: Expression): Expression[] {
  if ("items" in node) return node.items;
  if ("left" in node) return [node.left, node.right];
  if ("args" in node) return [node.operand, ...argumentsOf(node.args)];
  if (node.type === "dict") return node.entries.flat();
  if (node.type === "item") return [node.operand, node.key];
  if (node.type === "slice") return present([node.operand, ...node.bounds]);
  if (node.type === "compare") return [node.operand, ...node.chain.map(([, operand]) => operand)];
  if (node.type === "conditional") return present([node.test, node.body, node.otherwise]);
  return "operand" in node ? [node.operand] : [];
}

/** The expressions in a statement's own tag. */
export function expressionsOf(node: Statement): Expression[] {
  if ("value" in node) return [node.value];
  if (node.type === "if") return [node.test];
  if (node.type === "for") return present([node.items, node.test]);
  if (node.type === "capture") return node.filters.flatMap(({ args }) => argumentsOf(args));
  if (node.type === "with") return node.bindings.map(([, value]) => value);
  if (!("parameters" in node)) return [];
  return present([node.type === "callBlock" ? node.call : undefined, ...node.parameters.map((each) => each.fallback)]);
}

/** Every statement of a body, at any depth. */
export function statementsIn(body: readonly Statement[]): Statement[] {
  return body.flatMap((node) => [
    node,
    ...("body" in node ? statementsIn(node.body) : []),
    ...("otherwise" in node ? statementsIn(node.otherwise) : []),
  ]);
}

export function namesIn(node: Expression): string[] {
  return node.type === "name" ? [node.name] : operandsOf(node).flatMap(namesIn);
}

export function namesOf(target: Target | undefined): string[] {
  if (typeof target === "string") return [target];
  return Array.isArray(target) ? target.flatMap(namesOf) : [];
}

/** The names that a statement assigns in the scope that it stands in. */
export function assignedBy(node: Statement): string[] {
  if (node.type === "set" || node.type === "capture") return namesOf(node.target);
  if (node.type === "import") return node.names.map((name) => name.as);
  return node.type === "macro" ? [node.name] : [];
}
