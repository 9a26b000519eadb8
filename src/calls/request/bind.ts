import { columnFor, loose } from "../../prompts/templates/bind";
import { isTrue } from "../values/operations";
import { isPlainName } from "./build";
import {
  ABSENT_EXPR,
  type ColumnExpr,
  constantExpr,
  exprsOfKind,
  type Formula,
  hasLetters,
  isProse,
  mapOperands,
  operandsOf,
  type RequestExprOf,
  type SourceTextExpr,
  subexpressionsOf,
  type VariableExpr,
} from "./formula";
import { constantOf } from "./render";

/** Binds each variable of a request to a column, and resolves the conditions that no column decides. */

export interface CaseColumns {
  names: readonly string[];
  /** The columns of plain text. Such a column cannot be an object whose fields the code reads. */
  plain?: readonly string[];
  /** By a variable's name: the column that the suite assigns to it. */
  chosen: ReadonlyMap<string, string>;
  /** Whether the user chose this text to optimize. A condition with no column takes the branch that sends that text. */
  isChosen(sourceText: SourceTextExpr): boolean;
}

export interface ColumnBinding {
  expr: Formula;
  /** The variables that the request prints and that have no column. */
  missing: VariableExpr[];
  /** The conditions, and the values that are blank by default, that have no column. Each is taken as not set. */
  unset: VariableExpr[];
  /** The variables with no column that, when set, would replace a text of the prompt. */
  replaceable: VariableExpr[];
  /** The variables that have no column and keep the code's default. */
  defaults: VariableExpr[];
  /** The columns that replace a constant of the code. */
  overridden: string[];
}

/** A shorter text is taken for a fallback, such as "No results were found", and not for a prompt. */
const SHORTEST_PROMPT = 60;

/** The name of a variable's column in a new table. */
export function columnNameOf({ names }: VariableExpr): string {
  const name =
    names.find(isPlainName) ??
    (names[0] ?? "")
      .match(/[\p{L}\p{N}_]+/gu)
      ?.slice(0, 4)
      .join("_");
  return name?.replace(/^_+/, "") || "value";
}

export function bind(root: Formula, columns: CaseColumns): ColumnBinding {
  const byDefaults = bindBy(root, columns, false);
  const losesPrompt = !containsChosen(byDefaults.expr, columns) && containsChosen(root, columns);
  return losesPrompt ? bindBy(root, columns, true) : byDefaults;
}

/** Whether an expression may print the text that the user chose to optimize. */
export function containsChosen(expr: Formula, { isChosen }: Pick<CaseColumns, "isChosen">): boolean {
  return exprsOfKind(expr, "sourceText").some(isChosen);
}

/**
 * With `favorsChosen`, a condition with no column takes the branch with the chosen text, and not its default branch.
 */
function bindBy(root: Formula, columns: CaseColumns, favorsChosen: boolean): ColumnBinding {
  const binding: ColumnBinding = {
    expr: ABSENT_EXPR,
    missing: [],
    unset: [],
    replaceable: [],
    defaults: [],
    overridden: [],
  };
  const variables = exprsOfKind(root, "variable", true);
  const holdsChosen = (expr: Formula): boolean => containsChosen(expr, columns);
  const owners = exprsOfKind(root, "operation", true).flatMap(({ operator, operands: [owner] }) =>
    operator === "get" && owner ? owner : [],
  );
  const found = new Map(variables.map((variable) => [variable, find(variable)]));

  function find(variable: VariableExpr): string | undefined {
    const { names, from, defaultValue } = variable;
    const chosen = [...names, columnNameOf(variable)].map((name) => columns.chosen.get(name)).find(Boolean);
    if (chosen !== undefined) return chosen;
    if ([from, defaultValue].some((each) => each && holdsChosen(each))) return undefined;
    // If the prompt has both `customer.name` and `agent.name`, the column `name` fills neither.
    const isOwn = (name: string): boolean =>
      name === names[0] ||
      !variables.some(
        (other) =>
          other.names[0] !== names[0] && other.names.includes(name) && other.names.indexOf(name) <= names.indexOf(name),
      );
    const spellings = [...names.filter(isOwn), columnNameOf(variable)];
    const isExactOnly = from !== undefined && exprsOfKind(from, "variable").length === 0;
    const fitting = columns.names.filter((column) => !(owners.includes(variable) && columns.plain?.includes(column)));
    return (
      spellings.find((name) => fitting.includes(name)) ??
      (isExactOnly
        ? undefined
        : spellings.flatMap((name) =>
            fitting.filter((column) => loose(column) === loose(name) && loose(name) !== ""),
          )[0])
    );
  }

  const completeness = new Map<Formula, boolean>();
  /** Whether columns and defaults give all that an expression needs. */
  function isComplete(expr: Formula): boolean {
    if (!completeness.has(expr)) {
      const complete =
        expr.kind === "variable"
          ? Boolean(found.get(expr) ?? expr.defaultValue ?? (expr.from && isComplete(expr.from)))
          : operandsOf(expr).every(isComplete);
      completeness.set(expr, complete);
    }
    return completeness.get(expr) ?? false;
  }

  const hasColumn = (expr: Formula): boolean =>
    exprsOfKind(expr, "variable", true).some((each) => found.get(each) !== undefined);
  /** A variable is expanded into the code that computes it if that code adds words, or if no name suits a column. */
  const isFollowed = ({ from, names }: VariableExpr): boolean =>
    from !== undefined &&
    !(from.kind === "operation" && from.operator === "get") &&
    (!names.some(isPlainName) || hasLetters(from));

  /** `tested` is true inside a condition, where a variable with no column counts as not set, and not as missing. */
  function bindVariable(variable: VariableExpr, tested: boolean): Formula {
    const { from, names } = variable;
    // If the code computes the variable from defaults alone, the result is the variable's default.
    const isDefault =
      from &&
      isComplete(from) &&
      !hasColumn(from) &&
      !isFollowed(variable) &&
      exprsOfKind(from, "variable", true).length > 0;
    const defaultValue = variable.defaultValue ?? (isDefault && from.kind !== "operation" ? from : undefined);
    const column = found.get(variable);
    const blank = defaultValue && !constantOf(defaultValue, true) && !isProse(defaultValue);
    if (column !== undefined) {
      if (from && exprsOfKind(from, "variable").length === 0) binding.overridden.push(column);
      return {
        kind: "column",
        column,
        names,
        defaultValue: defaultValue && !blank ? visit(defaultValue, true) : undefined,
        optional: Boolean(defaultValue ?? variable.optional),
      } satisfies ColumnExpr;
    }
    const isPath = from?.kind === "operation" && from.operator === "get";
    if (isPath && defaultValue && hasColumn(from) && isComplete(from))
      return visit({ ...from, operands: [...from.operands.slice(0, 2), defaultValue] }, tested);
    if (from && defaultValue !== from && ((isComplete(from) && (!isPath || hasColumn(from))) || isFollowed(variable)))
      return visit(from, tested);
    if (defaultValue && !tested && !holdsChosen(defaultValue))
      (blank ? binding.unset : binding.defaults).push(variable);
    if (defaultValue) return visit(defaultValue, tested || defaultValue === from);
    if (tested) return from && !isPath ? visit(from, true) : constantExpr(null);
    (variable.optional ? binding.unset : binding.missing).push(variable);
    return ABSENT_EXPR;
  }

  const taken = new Map<Formula, boolean>();
  for (const { test, yes, no } of favorsChosen ? exprsOfKind(root, "choice") : [])
    if (holdsChosen(yes) !== holdsChosen(no) && !taken.has(test)) taken.set(test, holdsChosen(yes));

  const isLong = (expr: Formula): boolean =>
    exprsOfKind(expr, "sourceText").some(
      (sourceText) => sourceText.slot.text.length >= SHORTEST_PROMPT || columns.isChosen(sourceText),
    );

  function bindChoice({ test, yes, no, inScript }: RequestExprOf<"choice">, tested: boolean): Formula {
    if (hasColumn(test) || exprsOfKind(test, "item", true).length > 0)
      return { kind: "choice", test: visit(test, true), yes: visit(yes, tested), no: visit(no, tested), inScript };
    const isOpen = (branch: Formula): boolean => !isLong(branch) && exprsOfKind(branch, "variable").length > 0;
    // If the caller can replace the prompt with its own, the prompt in the source is the one to measure.
    const overridable = (isLong(yes) && isOpen(no)) || (isLong(no) && isOpen(yes));
    const byDefault = isTrue(constantOf(visit(test, true)) ?? false, true);
    // In `notes or "No notes were found."`, the branch with the variable is the normal one, and the text is a fallback.
    const read = exprsOfKind(test, "variable", true);
    const [passed] = [yes, no]
      .toSorted((a, b) => subexpressionsOf(a).size - subexpressionsOf(b).size)
      .filter(
        (branch) =>
          !isLong(branch) && exprsOfKind(branch, "variable").some((each) => read.includes(each) && !each.defaultValue),
      );
    const preferred = overridable
      ? isComplete(test)
        ? undefined
        : isLong(yes)
      : passed && !tested
        ? passed === yes
        : undefined;
    const holds = taken.get(test) ?? preferred ?? byDefault;
    if (!tested) (overridable ? binding.replaceable : binding.unset).push(...conditionsIn(test));
    return visit(holds ? yes : no, tested);
  }

  /** The variables that a case would set to decide a test. */
  function conditionsIn(test: Formula): VariableExpr[] {
    if (test.kind === "variable") {
      const isBlank = test.defaultValue && (constantOf(test.defaultValue) ?? "") === "";
      if (test.defaultValue && !isBlank) binding.defaults.push(test);
      if (test.defaultValue) return isBlank ? [test] : [];
      return test.from && isComplete(test.from) ? conditionsIn(test.from) : [test];
    }
    // The test may read a value that other conditions chose. Only the branch that those take belongs to this test.
    if (test.kind === "choice" && test.yes !== test.test && test.no !== test.test)
      return conditionsIn(constantOf(visit(test.test, true), true) ? test.yes : test.no);
    return operandsOf(test).flatMap((operand) =>
      !isProse(operand) && !asked.has(operand) && asked.add(operand) ? conditionsIn(operand) : [],
    );
  }
  const asked = new Set<Formula>();

  /**
   * Earlier messages with no column of their own come from a case's history, unless their name says that they are
   * examples.
   */
  function bindConversation(conversation: RequestExprOf<"conversation">): Formula {
    const { names } = conversation;
    const variable: VariableExpr = { kind: "variable", names };
    const column = [...names, columnNameOf(variable)].find((name) => columns.names.includes(name));
    if (column !== undefined || !/example|shot|demo/i.test(names[0] ?? "")) return { ...conversation, column };
    binding.unset.push(variable);
    return ABSENT_EXPR;
  }

  const done = [new Map<Formula, Formula>(), new Map<Formula, Formula>()] as const;
  function visit(expr: Formula, tested: boolean): Formula {
    const results = done[tested ? 1 : 0];
    const result =
      results.get(expr) ??
      (expr.kind === "variable"
        ? bindVariable(expr, tested)
        : expr.kind === "choice"
          ? bindChoice(expr, tested)
          : expr.kind === "conversation"
            ? bindConversation(expr)
            : mapOperands(expr, (operand) => visit(operand, tested)));
    results.set(expr, result);
    return result;
  }

  binding.expr = visit(root, false);
  const { missing, unset, defaults } = binding;
  return {
    ...binding,
    unset: [...new Set(unset)].filter((each) => !missing.includes(each)),
    defaults: [...new Set(defaults)],
  };
}

/** A free column that is named after one word of a variable's code, such as `ticket` for `clean(ticket)`. */
export function nearColumn({ names }: VariableExpr, free: readonly string[]): string | undefined {
  return names.map((name) => columnFor(name, free)).find(Boolean);
}
