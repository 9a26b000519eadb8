import { asText } from "../../base/json";
import { Problem, suggest } from "../../base/problem";
import { excerptOf } from "../../base/text/wording";
import type { TracedRequest } from "../../calls";
import { bind, type ColumnBinding, columnNameOf, nearColumn } from "../../calls/request/bind";
import { isPlainName } from "../../calls/request/build";
import {
  ABSENT_EXPR,
  type ColumnExpr,
  exprsOfKind,
  type Formula,
  mapOperands,
  operandsOf,
  type SourceTextExpr,
  type VariableExpr,
} from "../../calls/request/formula";
import { withInput } from "../../calls/request/input";
import { constantOf } from "../../calls/request/render";
import { isPlainText } from "../../calls/values/operations";
import { HISTORY, TOOL_TURNS } from "../../cases/case";
import type { SuiteData } from "../cases/data";
import type { SuiteFile } from "../schema/parse";

/** Decides which column fills each variable of a traced request. */

export interface BoundRequest {
  /** `{ messages, format, tools }`. */
  request: Formula;
  /** The columns that reach the model, and those of them that a case may lack. */
  columns: string[];
  optional: string[];
  /** The column that holds the user's message. */
  input: string | undefined;
  notices: string[];
}

export interface BindContext {
  suite: Pick<SuiteFile, "settings" | "at">;
  data: Pick<SuiteData, "columns" | "input" | "answer"> & Partial<Pick<SuiteData, "rows">>;
  isChosen(sourceText: SourceTextExpr): boolean;
  /** For a new table: invents a column for each variable that has none, and with `all` for each condition too. */
  invents?: "needed" | "all";
}

const MOST_ROUNDS = 5;

export function bindRequest(
  { messages, format, tools, awaitsInput, isSample }: TracedRequest,
  context: BindContext,
): BoundRequest {
  const { suite, data, isChosen, invents } = context;
  const { variables = {} } = suite.settings;
  const opened = withInput(messages, { awaitsInput, isSample, isChosen });
  const whole: Formula = {
    kind: "record",
    entries: [
      ["messages", opened.messages],
      ["format", format ?? ABSENT_EXPR],
      ["tools", { kind: "list", items: tools }],
    ],
  };
  const chosen = new Map(Array.isArray(variables) ? [] : Object.entries(variables));
  const unknown = [...chosen].find(([, column]) => !data.columns.includes(column));
  if (unknown && !invents)
    throw new Problem(
      `The cases have no column "${unknown[1]}". ${suggest(unknown[1], data.columns)}`,
      suite.at("variables", unknown[0]),
    );

  const names = [...data.columns];
  const plain = names.filter((name) => data.rows?.some(({ values }) => isPlainText(values[name])));
  const notices = [...opened.notices];
  let binding = bind(whole, { names, plain, chosen, isChosen });
  const choose = (variable: VariableExpr, column: string): void => {
    chosen.set(variable.names[0] ?? "", column);
    binding = bind(whole, { names, plain, chosen, isChosen });
  };
  const free = (): string[] => names.filter((name) => !columnsIn(binding.expr).includes(name));
  const { input } = opened;
  if (
    input &&
    data.input !== undefined &&
    free().includes(data.input) &&
    (binding.missing.includes(input) || suite.settings.input !== undefined)
  )
    choose(input, data.input);
  // If the code extracts the user's text from an object, a plain-text column with that object's name supplies the text.
  const sources =
    input && binding.missing.includes(input) ? exprsOfKind(input, "variable").flatMap((each) => each.names) : [];
  const own = free().find((column) => plain.includes(column) && sources.includes(column));
  if (input && own !== undefined) choose(input, own);
  for (const variable of binding.missing) {
    const column = nearColumn(variable, free());
    if (column === undefined) continue;
    choose(variable, column);
    const [code = ""] = variable.names;
    if (!isPlainName(code))
      notices.push(`${code} is filled with the column "${column}" as it stands: Burnish does not run the expression.`);
  }
  for (let round = 0; invents && round < MOST_ROUNDS; round++) {
    const wanted = [
      ...binding.missing,
      ...(invents === "all" ? binding.unset.filter(({ names: own }) => own.some(isPlainName)) : []),
    ];
    if (wanted.length === 0) break;
    names.push(...wanted.map(columnNameOf));
    binding = bind(whole, { names, plain, chosen, isChosen });
  }

  const request = withoutDoubleInput(binding, input);
  const [missing] = binding.missing.filter((variable) => request === binding.expr || variable !== input);
  if (missing) throw new Problem(whyMissing(missing, missing === input, context, free()), suite.at("data"));
  const required = requiredIn(request, new Set());
  const history = [HISTORY, TOOL_TURNS].filter((column) => names.includes(column));
  const columns = [...new Set([...columnsIn(request), ...history])];
  return {
    request,
    columns,
    optional: columns.filter((column) => !required.includes(column)),
    input: exprsOfKind(request, "column").find((column) => column.names === input?.names)?.column,
    notices: [...notices, ...noticesOf(binding)],
  };
}

/** Drops the user's message if its column holds a whole conversation, which ends with that message already. */
function withoutDoubleInput({ expr }: ColumnBinding, input: VariableExpr | undefined): Formula {
  const own = exprsOfKind(expr, "conversation").flatMap(({ column }) =>
    column === undefined || column === HISTORY ? [] : column,
  );
  const isDouble = (each: Formula): boolean =>
    each.kind === "record" &&
    each.entries.some(
      ([, value]) => value.kind === "column" && value.names === input?.names && own.includes(value.column),
    );
  const without = (each: Formula): Formula =>
    isDouble(each) ? ABSENT_EXPR : each.kind === "list" || each.kind === "record" ? mapOperands(each, without) : each;
  return exprsOfKind(expr, "record").some(isDouble) ? without(expr) : expr;
}

function columnsIn(expr: Formula): string[] {
  return [...exprsOfKind(expr, "column", true), ...exprsOfKind(expr, "conversation")].flatMap(
    ({ column }) => column ?? [],
  );
}

/** The columns that are printed whatever a case's conditions say. */
function requiredIn(expr: Formula, seen: Set<Formula>): ColumnExpr["column"][] {
  if (seen.has(expr) || expr.kind === "choice" || expr.kind === "each") return [];
  seen.add(expr);
  if (expr.kind === "column") return expr.optional ? [] : [expr.column];
  return operandsOf(expr).flatMap((operand) => requiredIn(operand, seen));
}

function whyMissing(
  variable: VariableExpr,
  isInput: boolean,
  { suite, data }: BindContext,
  free: readonly string[],
): string {
  const name = columnNameOf(variable);
  if (name === data.answer) return `${name} would show the model the expected answer. Take it out of the prompt.`;
  if (isInput && data.answer !== undefined && suite.settings.input === data.answer)
    return `"${data.answer}" holds the expected answer, so it cannot be the user's message too. Name another as "input".`;
  const spare = free.length > 0 ? ` No message uses: ${free.join(", ")}.` : "";
  return isInput
    ? `The cases have no column "${name}" for the user's message. Add it, or name another in the suite, as in "input: COLUMN".${spare}`
    : `The cases have no column "${name}", which the call's messages need. Add it, or name another in the suite, as in variables: { ${JSON.stringify(name)}: COLUMN }. A constant goes under "values".${spare}`;
}

function noticesOf({ defaults, overridden, ...binding }: ColumnBinding): string[] {
  const unfilled = exprsOfKind(binding.expr, "conversation").flatMap(({ column, names: [name] }) =>
    column ? [] : (name ?? []),
  );
  const unset = [...binding.unset, ...binding.replaceable.filter(({ names }) => names.some(isPlainName))];
  const listed = (all: readonly string[]): string => [...new Set(all)].join(", ");
  const withValue = (variable: VariableExpr): string =>
    `${columnNameOf(variable)} (${excerptOf(asText((variable.defaultValue && constantOf(variable.defaultValue)) ?? "…"), 30)})`;
  return [
    ...(unset.length > 0
      ? [
          `The request also depends on ${listed(unset.map(columnNameOf))}. No case has such a column, so Burnish takes the request for when that is not set.`,
        ]
      : []),
    ...(defaults.length > 0
      ? [
          `The code's default is used for ${listed(defaults.map(withValue))}. A column of that name, or "values", sets another.`,
        ]
      : []),
    ...(new Set(unfilled).size > 1
      ? [
          `The call takes messages from ${listed(unfilled)}. A case's history is sent once, and a column of such a name gives more.`,
        ]
      : []),
    ...(overridden.length > 0
      ? [`The cases' ${listed(overridden)} is sent in place of the constant that the code has.`]
      : []),
  ];
}
