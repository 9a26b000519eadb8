/** A parsed template. Python's `int` is a bigint here, and its `float` a number. */

export interface JinjaArguments {
  positional: JinjaExpression[];
  named: [string, JinjaExpression][];
  /** `*list` and `**dict`. */
  spread?: JinjaExpression;
  spreadNamed?: JinjaExpression;
}

export interface FilterCall {
  name: string;
  args: JinjaArguments;
}

export type JinjaExpression =
  | { type: "literal"; value: string | boolean | null | bigint | number }
  | { type: "name"; name: string; offset: number }
  | { type: "list" | "tuple" | "concat"; items: JinjaExpression[] }
  | { type: "dict"; entries: [JinjaExpression, JinjaExpression][] }
  | { type: "attribute"; operand: JinjaExpression; name: string }
  | { type: "item"; operand: JinjaExpression; key: JinjaExpression }
  | { type: "slice"; operand: JinjaExpression; bounds: (JinjaExpression | undefined)[] }
  | { type: "call"; operand: JinjaExpression; args: JinjaArguments }
  | ({ type: "filter"; operand: JinjaExpression } & FilterCall)
  | ({ type: "test"; operand: JinjaExpression } & FilterCall)
  | { type: "not" | "negative" | "positive"; operand: JinjaExpression }
  | { type: "and" | "or"; left: JinjaExpression; right: JinjaExpression }
  | { type: "arithmetic"; operator: string; left: JinjaExpression; right: JinjaExpression }
  | { type: "compare"; operand: JinjaExpression; chain: [operator: string, JinjaExpression][] }
  | { type: "conditional"; test: JinjaExpression; body: JinjaExpression; otherwise?: JinjaExpression };

export type JinjaExpressionOf<Type extends JinjaExpression["type"]> = JinjaExpression & { type: Type };

/** What is assigned to: a name, several to unpack into, or an attribute of a namespace. */
export type JinjaTarget = string | JinjaTarget[] | { namespace: string; attribute: string };

export interface Macro {
  name: string;
  parameters: { name: string; fallback?: JinjaExpression }[];
  body: JinjaStatement[];
}

export type JinjaStatement =
  | { type: "text"; text: string }
  | { type: "print" | "do"; value: JinjaExpression; offset: number }
  | { type: "extends"; value: JinjaExpression; offset: number }
  | { type: "if"; test: JinjaExpression; body: JinjaStatement[]; otherwise: JinjaStatement[] }
  | {
      type: "for";
      target: JinjaTarget;
      items: JinjaExpression;
      test?: JinjaExpression;
      recursive: boolean;
      body: JinjaStatement[];
      otherwise: JinjaStatement[];
    }
  | { type: "break" | "continue" }
  | { type: "set"; target: JinjaTarget; value: JinjaExpression }
  /** `{% set x %}…{% endset %}`, or with no target `{% filter f %}…{% endfilter %}`. */
  | { type: "capture"; target?: JinjaTarget; filters: FilterCall[]; body: JinjaStatement[] }
  | { type: "with"; bindings: [JinjaTarget, JinjaExpression][]; body: JinjaStatement[] }
  | ({ type: "macro" } & Macro)
  | ({ type: "callBlock"; call: JinjaExpressionOf<"call"> } & Macro)
  | { type: "block"; name: string; scoped: boolean; required: boolean; body: JinjaStatement[] }
  | { type: "include"; value: JinjaExpression; offset: number; ignoreMissing: boolean; withContext: boolean }
  | {
      type: "import";
      value: JinjaExpression;
      offset: number;
      withContext: boolean;
      /** With no `exported`, the name is given to the whole module. */
      names: { exported?: string; as: string }[];
    };

export type JinjaStatementOf<Type extends JinjaStatement["type"]> = JinjaStatement & { type: Type };

function present(expressions: (JinjaExpression | undefined)[]): JinjaExpression[] {
  return expressions.filter((each) => each !== undefined);
}

export function argumentsOf({ positional, named, spread, spreadNamed }: JinjaArguments): JinjaExpression[] {
  return present([...positional, ...named.map(([, value]) => value), spread, spreadNamed]);
}

export function operandsOf(node: JinjaExpression): JinjaExpression[] {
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
export function expressionsOf(node: JinjaStatement): JinjaExpression[] {
  if ("value" in node) return [node.value];
  if (node.type === "if") return [node.test];
  if (node.type === "for") return present([node.items, node.test]);
  if (node.type === "capture") return node.filters.flatMap(({ args }) => argumentsOf(args));
  if (node.type === "with") return node.bindings.map(([, value]) => value);
  if (!("parameters" in node)) return [];
  return present([node.type === "callBlock" ? node.call : undefined, ...node.parameters.map((each) => each.fallback)]);
}

/** Every statement of a body, at any depth. */
export function statementsIn(body: readonly JinjaStatement[]): JinjaStatement[] {
  return body.flatMap((node) => [
    node,
    ...("body" in node ? statementsIn(node.body) : []),
    ...("otherwise" in node ? statementsIn(node.otherwise) : []),
  ]);
}

export function namesIn(node: JinjaExpression): string[] {
  return node.type === "name" ? [node.name] : operandsOf(node).flatMap(namesIn);
}

export function namesOf(target: JinjaTarget | undefined): string[] {
  if (typeof target === "string") return [target];
  return Array.isArray(target) ? target.flatMap(namesOf) : [];
}

/** The names that a statement assigns in the scope that it stands in. */
export function assignedBy(node: JinjaStatement): string[] {
  if (node.type === "set" || node.type === "capture") return namesOf(node.target);
  if (node.type === "import") return node.names.map((name) => name.as);
  return node.type === "macro" ? [node.name] : [];
}
