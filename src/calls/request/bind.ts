import { columnFor, loose } from "../../prompts/bind";
import { isTrue } from "../operations";
import { isPlainName } from "./convert";
import {
  allOf,
  type Column,
  type Formula,
  type FormulaOf,
  fixed,
  hasLetters,
  isProse,
  mapped,
  NOTHING,
  operandsOf,
  type Variable,
  type Written,
  within,
} from "./formula";
import { constantOf } from "./render";

/** Gives a formula's variables their columns, and settles the conditions that no column decides. */

export interface Columns {
  names: readonly string[];
  /** Those whose cells are plain text. They cannot be an object that the code takes fields from. */
  plain?: readonly string[];
  /** The suite's own choice of a column for a variable. */
  chosen: ReadonlyMap<string, string>;
  /** Whether a text is the one that the user chose. A condition with no column takes the branch that sends it. */
  isChosen(written: Written): boolean;
}

export interface Binding {
  formula: Formula;
  /** They are printed, and have no column. */
  missing: Variable[];
  /** A case may set them: conditions, and values that are blank by default. Without a column, each is taken as not set. */
  unset: Variable[];
  /** Where one of these is set, it takes the place of a text of the prompt. */
  replaceable: Variable[];
  /** They have no column, and keep the default that the code gives them. */
  defaults: Variable[];
  /** A column takes the place of what is a constant in the code. */
  overridden: string[];
}

/** A shorter text that stands in for a value is a placeholder, such as "No results were found". */
const SHORTEST_PROMPT = 60;

/** The name of a variable's column in a new table. */
export function columnNameOf({ names }: Variable): string {
  const name =
    names.find(isPlainName) ??
    (names[0] ?? "")
      .match(/[\p{L}\p{N}_]+/gu)
      ?.slice(0, 4)
      .join("_");
  return name?.replace(/^_+/, "") || "value";
}

export function bind(root: Formula, columns: Columns): Binding {
  const byDefaults = bindBy(root, columns, false);
  const losesPrompt = !containsChosen(byDefaults.formula, columns) && containsChosen(root, columns);
  return losesPrompt ? bindBy(root, columns, true) : byDefaults;
}

/** Whether a formula may print the text that the user chose to optimize. */
export function containsChosen(formula: Formula, { isChosen }: Pick<Columns, "isChosen">): boolean {
  return allOf(formula, "written").some(isChosen);
}

/** With `seeks`, a condition that has no column takes the branch with the chosen text, and not its usual one. */
function bindBy(root: Formula, columns: Columns, seeks: boolean): Binding {
  const binding: Binding = { formula: NOTHING, missing: [], unset: [], replaceable: [], defaults: [], overridden: [] };
  const variables = allOf(root, "variable", true);
  const holdsChosen = (formula: Formula): boolean => containsChosen(formula, columns);
  const owners = allOf(root, "operation", true).flatMap(({ operator, operands: [owner] }) =>
    operator === "get" && owner ? owner : [],
  );
  const found = new Map(variables.map((variable) => [variable, find(variable)]));

  function find(variable: Variable): string | undefined {
    const { names, from, usual } = variable;
    const chosen = [...names, columnNameOf(variable)].map((name) => columns.chosen.get(name)).find(Boolean);
    if (chosen !== undefined) return chosen;
    if ([from, usual].some((each) => each && holdsChosen(each))) return undefined;
    // `name` is neither `customer.name` nor `agent.name` where the prompt has both.
    const isOwn = (name: string): boolean =>
      name === names[0] ||
      !variables.some(
        (other) =>
          other.names[0] !== names[0] && other.names.includes(name) && other.names.indexOf(name) <= names.indexOf(name),
      );
    const spellings = [...names.filter(isOwn), columnNameOf(variable)];
    const isExactOnly = from !== undefined && allOf(from, "variable").length === 0;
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
  /** Whether columns and defaults give all that a formula needs. */
  function isComplete(formula: Formula): boolean {
    if (!completeness.has(formula)) {
      const complete =
        formula.kind === "variable"
          ? Boolean(found.get(formula) ?? formula.usual ?? (formula.from && isComplete(formula.from)))
          : operandsOf(formula).every(isComplete);
      completeness.set(formula, complete);
    }
    return completeness.get(formula) ?? false;
  }

  const hasColumn = (formula: Formula): boolean =>
    allOf(formula, "variable", true).some((each) => found.get(each) !== undefined);
  /** The code's own way to a value is followed where it adds words, or the value has no name to ask for. */
  const isFollowed = ({ from, names }: Variable): boolean =>
    from !== undefined &&
    !(from.kind === "operation" && from.operator === "get") &&
    (!names.some(isPlainName) || hasLetters(from));

  function bindVariable(variable: Variable, tested: boolean): Formula {
    const { from, names } = variable;
    // What the code works out from its defaults alone is this variable's default.
    const isDefault =
      from && isComplete(from) && !hasColumn(from) && !isFollowed(variable) && allOf(from, "variable", true).length > 0;
    const usual = variable.usual ?? (isDefault && from.kind !== "operation" ? from : undefined);
    const column = found.get(variable);
    const blank = usual && !constantOf(usual, true) && !isProse(usual);
    if (column !== undefined) {
      if (from && allOf(from, "variable").length === 0) binding.overridden.push(column);
      return {
        kind: "column",
        column,
        names,
        usual: usual && !blank ? visit(usual, true) : undefined,
        optional: Boolean(usual ?? variable.optional),
      } satisfies Column;
    }
    const isPath = from?.kind === "operation" && from.operator === "get";
    if (isPath && usual && hasColumn(from) && isComplete(from))
      return visit({ ...from, operands: [...from.operands.slice(0, 2), usual] }, tested);
    if (from && usual !== from && ((isComplete(from) && (!isPath || hasColumn(from))) || isFollowed(variable)))
      return visit(from, tested);
    if (usual && !tested && !holdsChosen(usual)) (blank ? binding.unset : binding.defaults).push(variable);
    if (usual) return visit(usual, tested || usual === from);
    if (tested) return from && !isPath ? visit(from, true) : fixed(null);
    (variable.optional ? binding.unset : binding.missing).push(variable);
    return NOTHING;
  }

  const taken = new Map<Formula, boolean>();
  for (const { test, yes, no } of seeks ? allOf(root, "choice") : [])
    if (holdsChosen(yes) !== holdsChosen(no) && !taken.has(test)) taken.set(test, holdsChosen(yes));

  const isLong = (formula: Formula): boolean =>
    allOf(formula, "written").some(
      (written) => written.slot.text.length >= SHORTEST_PROMPT || columns.isChosen(written),
    );

  function bindChoice({ test, yes, no, inScript }: FormulaOf<"choice">, tested: boolean): Formula {
    if (hasColumn(test) || allOf(test, "item", true).length > 0)
      return { kind: "choice", test: visit(test, true), yes: visit(yes, tested), no: visit(no, tested), inScript };
    const isOpen = (branch: Formula): boolean => !isLong(branch) && allOf(branch, "variable").length > 0;
    // A prompt that the caller may replace with one of their own is measured as it is written.
    const overridable = (isLong(yes) && isOpen(no)) || (isLong(no) && isOpen(yes));
    const usually = isTrue(constantOf(visit(test, true)) ?? false, true);
    // `notes or "No notes were found."` is there for the notes, and its words are only for when there are none.
    const read = allOf(test, "variable", true);
    const [passed] = [yes, no]
      .toSorted((a, b) => within(a).size - within(b).size)
      .filter(
        (branch) => !isLong(branch) && allOf(branch, "variable").some((each) => read.includes(each) && !each.usual),
      );
    const preferred = overridable
      ? isComplete(test)
        ? undefined
        : isLong(yes)
      : passed && !tested
        ? passed === yes
        : undefined;
    const holds = taken.get(test) ?? preferred ?? usually;
    if (!tested) (overridable ? binding.replaceable : binding.unset).push(...conditionsIn(test));
    return visit(holds ? yes : no, tested);
  }

  /** The variables that a case would set to decide a test. */
  function conditionsIn(test: Formula): Variable[] {
    if (test.kind === "variable") {
      const isBlank = test.usual && (constantOf(test.usual) ?? "") === "";
      if (test.usual && !isBlank) binding.defaults.push(test);
      if (test.usual) return isBlank ? [test] : [];
      return test.from && isComplete(test.from) ? conditionsIn(test.from) : [test];
    }
    // A value that the test reads may itself have been chosen, by conditions that are not this test's.
    if (test.kind === "choice" && test.yes !== test.test && test.no !== test.test)
      return conditionsIn(constantOf(visit(test.test, true), true) ? test.yes : test.no);
    return operandsOf(test).flatMap((operand) =>
      !isProse(operand) && !asked.has(operand) && asked.add(operand) ? conditionsIn(operand) : [],
    );
  }
  const asked = new Set<Formula>();

  /** With no column of their own, messages are a case's history, unless they are called examples. */
  function bindConversation(conversation: FormulaOf<"conversation">): Formula {
    const { names } = conversation;
    const variable: Variable = { kind: "variable", names };
    const column = [...names, columnNameOf(variable)].find((name) => columns.names.includes(name));
    if (column !== undefined || !/example|shot|demo/i.test(names[0] ?? "")) return { ...conversation, column };
    binding.unset.push(variable);
    return NOTHING;
  }

  const done = [new Map<Formula, Formula>(), new Map<Formula, Formula>()] as const;
  function visit(formula: Formula, tested: boolean): Formula {
    const results = done[tested ? 1 : 0];
    const result =
      results.get(formula) ??
      (formula.kind === "variable"
        ? bindVariable(formula, tested)
        : formula.kind === "choice"
          ? bindChoice(formula, tested)
          : formula.kind === "conversation"
            ? bindConversation(formula)
            : mapped(formula, (operand) => visit(operand, tested)));
    results.set(formula, result);
    return result;
  }

  binding.formula = visit(root, false);
  const { missing, unset, defaults } = binding;
  return {
    ...binding,
    unset: [...new Set(unset)].filter((each) => !missing.includes(each)),
    defaults: [...new Set(defaults)],
  };
}

/** A column whose name is only one word of a variable's code, as `ticket` is of `clean(ticket)`. */
export function nearColumn({ names }: Variable, free: readonly string[]): string | undefined {
  return names.map((name) => columnFor(name, free)).find(Boolean);
}
