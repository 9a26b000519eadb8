import path from "node:path";
import { lineAt } from "../../base/files/text-file";
import { groupBy } from "../../base/lists";
import { type Location, Problem, suggest } from "../../base/problem";
import { ENGINES, type EngineName, type Slot } from "../slot";
import { FORMATTERS, type Formatter, formattersInDoubt } from "./formatters";
import { referencesIn, tagsIn } from "./tags";
import type { Template, TemplateVariable } from "./template";
import { needsEngine, usesIn, type VariableUse } from "./variables";

/** The columns that can fill a prompt's variables, and what the suite says about those variables. */
export interface ColumnOptions {
  names: readonly string[];
  /** The column of expected answers, which a prompt must not see. */
  answer: string | undefined;
  /** The suite's `variables`: a list of the names that are variables, or a map from each expression to its column. */
  declared?: readonly string[] | Readonly<Record<string, string>>;
  /** How the application fills the text. With `plain`, no engine does. */
  engine?: EngineName | Formatter | "plain";
  /** `engine` was learned by tracing the application's code. */
  isTraced?: boolean;
}

/** A name, then only fields and keys of it: `ticket.body`, `row["text"]`, `$user->name`. */
const PATH = /^[$@]?[\p{L}_][\p{L}\p{N}_]*(?:(?:\??\.|->)[\p{L}\p{N}_]+|\[\s*["':]?[\p{L}\p{N}_ ]+["']?\s*\])*$/u;
const WORD = /[\p{L}\p{N}_]+/gu;

/**
 * Works out which column fills each of a prompt's variables. The notices tell the user where the result differs from
 * what the application would send.
 */
export function bindTemplate(
  written: Slot,
  columns: ColumnOptions,
  where: Required<Location>,
): { template: Template; notices: string[] } {
  const { declared, engine: given } = columns;
  const formatter = FORMATTERS.find((each) => each === given);
  const named = given === undefined ? undefined : (ENGINES.find((each) => each === given) ?? "plain");
  const slot = named && named !== "plain" ? { ...written, dialect: { ...written.dialect, engine: named } } : written;
  const at = (offset: number): Location => ({ ...where, line: where.line + lineAt(slot.text, offset) - 1 });
  const list = isList(declared) ? declared : undefined;
  const mapped = new Map(declared && !isList(declared) ? Object.entries(declared) : []);
  const defaults = Object.keys(slot.dialect?.defaults ?? {});
  const columnOf = (name: string): string | undefined => {
    const wanted = mapped.get(name);
    if (wanted !== undefined) return columns.names.includes(wanted) ? wanted : undefined;
    const sole = /^\d+$/.test(name) && columns.names.length === 1 ? columns.names[0] : undefined;
    return columnFor(name, columns.names) ?? defaults.find((each) => each === name) ?? sole;
  };
  const require = ({ token, name, offset }: VariableUse): string =>
    columnOf(name) ?? refuseUnbound(token, mapped.get(name) ?? name, columns, at(offset));
  const defaulted = (used: readonly string[]): string[] =>
    used
      .filter((column) => !columns.names.includes(column))
      .map((name) => `The cases have no column "${name}", so every case gets the value in the prompt's front matter.`);

  const engine = named === "plain" || list?.length === 0 ? undefined : needsEngine(slot);
  if (engine) {
    const found = referencesIn(slot.text, { engine, folder: path.dirname(where.file) });
    const inputs = [...groupBy(found, ({ name }) => name)].flatMap(([name, references]) => {
      const needed = references.find(({ required }) => required);
      const column = needed ? require({ ...needed, token: `{{${name}}}` }) : columnOf(name);
      return column === undefined
        ? []
        : [
            {
              name,
              column,
              required: needed !== undefined,
              structured: references.some(({ structured }) => structured),
            },
          ];
    });
    const tags = [...new Set(tagsIn(slot.text, engine).map(({ token }) => token))];
    return {
      template: { variables: [], doubledBraces: false, logic: { engine, tags, inputs } },
      notices: defaulted(inputs.map(({ column }) => column)),
    };
  }

  const { uses, ...escaping } = usesIn(slot, {
    declared: list,
    formatter,
    isColumn: (name) => columnOf(name) !== undefined,
  });
  const bound = uses.map((use) => ({ use, variable: variableFor(use, require(use), mapped.has(use.name)) }));
  const computed = bound.filter(
    ({ use, variable }) => isComputed(use) && use.name !== variable.column && !mapped.has(use.name),
  );
  for (const { use, variable } of computed) {
    const competing = bound.find((other) => other.variable.column === variable.column && other.use.name !== use.name);
    if (competing)
      throw new Problem(
        `${use.token} and ${competing.use.token} would both be filled from "${variable.column}". ${howToMap(use.name)}`,
        at(use.offset),
      );
  }
  const notices = computed.map(
    ({ use, variable }) =>
      `${use.token} is filled with the column "${variable.column}" as it stands: Burnish does not run the expression.`,
  );
  const variables = bound.map(({ variable }) => variable);
  const isFilledLater = uses.some(
    ({ token }) => token.startsWith("{") && !slot.interpolations.some((each) => each.token === token),
  );
  const open = (isFilledLater && !escaping.doubledBraces && !columns.isTraced) || undefined;
  const isSettled = named !== undefined || escaping.doubledBraces || escaping.doubled !== undefined;
  const inDoubt = isSettled
    ? []
    : formattersInDoubt(
        slot,
        uses.map(({ token }) => token),
      );
  return {
    template: { variables, ...escaping, inDoubt: inDoubt.length > 0 ? inDoubt : undefined, open },
    notices: [...notices, ...defaulted(variables.map(({ column }) => column))],
  };
}

function isList(declared: ColumnOptions["declared"]): declared is readonly string[] {
  return Array.isArray(declared);
}

/**
 * Whether a variable has a call, an operator or a format specification, so that the application would not print the
 * bare value.
 */
function isComputed({ token, name }: VariableUse): boolean {
  return (
    (!PATH.test(name) && !/^[\p{L}\p{N}_ .-]+$/u.test(name)) ||
    token.includes(`${name}!`) ||
    token.includes(`{${name}:`)
  );
}

/**
 * If the column names the start of a path, as `ticket` does in `ticket.body`, the rest of the path indexes its value.
 */
function variableFor({ token, name }: VariableUse, column: string, mapped: boolean): TemplateVariable {
  const words = PATH.test(name) && !mapped ? (name.match(WORD) ?? []) : [];
  const path = words.slice(words.findLastIndex((word) => loose(word) === loose(column)) + 1);
  return path.length > 0 && path.length < words.length ? { token, column, path } : { token, column };
}

/** A name in lower case and without punctuation, for matching variables to columns. */
export function loose(word: string): string {
  return word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The column for a name or an expression: `ticket.body` is filled by `ticket.body`, `ticket_body`, `body` or `ticket`. */
export function columnFor(name: string, columns: readonly string[]): string | undefined {
  if (columns.includes(name)) return name;
  for (const spelling of [name, ...(name.match(WORD) ?? []).toReversed()]) {
    const column = columns.find((each) => loose(each) !== "" && loose(each) === loose(spelling));
    if (column !== undefined) return column;
  }
  return undefined;
}

function howToMap(name: string): string {
  return `Name its column in the suite, as in variables: { ${JSON.stringify(name)}: COLUMN }.`;
}

function refuseUnbound(token: string, name: string, columns: ColumnOptions, location: Location): never {
  const reason =
    name === columns.answer
      ? `${token} would show the model the expected answer. Take it out of the prompt.`
      : `The cases have no column for ${token}. ${suggest(name, columns.names)} ${howToMap(name)} A constant goes under "values", and "variables: []" makes all braces plain text.`;
  throw new Problem(reason, location);
}
