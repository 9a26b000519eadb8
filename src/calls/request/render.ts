import path from "node:path";
import { asText, type Json, type JsonObject } from "../../base/json";
import { withinRegexLimit } from "../../base/regex-limit";
import { excerptOf } from "../../base/text/wording";
import { tokenPattern } from "../../prompts/literals/escapes";
import { indented } from "../../prompts/literals/layout";
import { isPython } from "../../prompts/source-code/languages";
import { cellFor, cellValue } from "../../prompts/templates/cells";
import type { Engine } from "../../prompts/templates/engines/engine";
import { variablesOf } from "../../prompts/templates/engines/jinja/analysis/variables";
import { referencesIn } from "../../prompts/templates/tags";
import type { FillStyle } from "../values";
import { isPlainText, isTrue, operate, printed, structured } from "../values/operations";
import { directive, dollar, format, formatted, percent, replacePlaceholders } from "./formatters";
import {
  exprsOfKind,
  type FilledExpr,
  type Formula,
  type LoopItemExpr,
  type RequestExprOf,
  type SourceTextExpr,
} from "./formula";

/** Evaluates a bound expression for one candidate and one case, in the same steps as the application. */

export interface Rendering {
  values: JsonObject;
  /** The candidate's version of a source text. */
  textOf(sourceText: SourceTextExpr): string;
  engines: Partial<Record<FillStyle, Engine>>;
  /** The case's earlier messages, from `column` or else from its history. */
  conversation(column: string | undefined): Json[];
}

const NO_CASE: Rendering = { values: {}, textOf: ({ slot }) => slot.text, engines: {}, conversation: () => [] };

/** An expression's value with no case, or `undefined` if that fails. With `tested`, whether the value is truthy. */
export function constantOf(expr: Formula, tested = false): Json | undefined {
  try {
    const value = render(expr, NO_CASE);
    return tested ? isTrue(value ?? null, true) : value;
  } catch {
    return undefined;
  }
}

/** Throws where the application's own code would. `undefined` stands for an element or an entry that is not there. */
export function render(root: Formula, rendering: Rendering): Json | undefined {
  const items = new Map<LoopItemExpr, { item: Json; position: number }>();
  const results = new Map<Formula, Json | undefined>();

  let testing = 0;

  /** Caches values outside loops only, since inside a loop an expression has a value for each element. */
  function value(expr: Formula): Json | undefined {
    if (items.size > 0) return compute(expr);
    if (!results.has(expr)) results.set(expr, compute(expr));
    return results.get(expr);
  }

  function holds(test: Formula, python: boolean): boolean {
    if (test.kind === "choice") return holds(taken(test), python);
    testing++;
    const own = value(test) ?? null;
    testing--;
    return isTrue(test.kind === "sourceText" || test.kind === "join" ? own : cellValue(own), python);
  }

  function taken({ test, yes, no, inScript }: RequestExprOf<"choice">): Formula {
    return holds(test, !inScript) ? yes : no;
  }

  /** The elements that an item of a list or a join expands to: none, one or many. */
  function elements(expr: Formula): Json[] {
    if (expr.kind === "choice") return elements(taken(expr));
    if (expr.kind === "conversation") return rendering.conversation(expr.column);
    if (expr.kind !== "each") return [value(expr)].filter((own) => own !== undefined);
    const over = structured(value(expr.over) ?? "");
    const all = Array.isArray(over)
      ? over
      : over === ""
        ? []
        : typeof over === "object"
          ? Object.keys(over ?? {})
          : [over];
    return all.flatMap((item, position) => {
      items.set(expr.item, { item, position });
      const made = elements(expr.body);
      items.delete(expr.item);
      return made;
    });
  }

  function compute(expr: Formula): Json | undefined {
    switch (expr.kind) {
      case "constant":
        return expr.value;
      case "column": {
        const cell = rendering.values[expr.column];
        return expr.defaultValue && (cell ?? "") === "" ? value(expr.defaultValue) : cell;
      }
      case "variable":
        return [expr.from, expr.defaultValue].map((each) => each && value(each)).find((own) => own !== undefined);
      case "item":
        return expr.positionOf ? items.get(expr.positionOf)?.position : items.get(expr)?.item;
      case "sourceText":
        return interpolated(
          expr,
          rendering.textOf(expr),
          expr.holes.map((hole) => shown(hole, expr.file)),
        );
      case "filled":
        return filled(
          expr,
          asText(value(expr.of) ?? ""),
          new Map(expr.fields.map(([name, field]) => [name, value(field)])),
          rendering,
        );
      case "join":
        return expr.items
          .flatMap(elements)
          .map((item) => asText(item ?? ""))
          .join(asText(value(expr.separator) ?? ""));
      case "choice":
        return value(taken(expr));
      case "operation": {
        const { operator, operands, python } = expr;
        if (operator === "not" || operator === "bool")
          return operands.every((each) => holds(each, python)) === (operator === "bool");
        const given = operands.map((operand) => value(operand) ?? null);
        return operator === "get" && testing === 0 && isPlainText(given[0])
          ? fieldOfText(given.map(asText))
          : operate(operator, given, python);
      }
      case "list":
        return expr.items.flatMap(elements);
      case "each":
      case "conversation":
        return elements(expr);
      case "record":
        return Object.fromEntries(
          expr.entries.flatMap(([key, entry]) => (value(entry) === undefined ? [] : [[key, value(entry) ?? null]])),
        );
      case "absent":
        return undefined;
    }
  }

  /** Python prints a float that is whole as `1.0`. */
  function shown(hole: Formula, file: string): Json {
    const own = value(hole);
    const isFloat = hole.kind === "operation" && hole.operator === "float" && isPython(file);
    return own === undefined ? "" : isFloat && Number.isInteger(own) ? `${own}.0` : own;
  }

  return value(root);
}

/** A field of a plain text is an error, except in a preview, where a cell is a stand-in such as `{{ticket}}`. */
function fieldOfText([text = "", key]: readonly string[]): string {
  if (/^\{\{[\w.]+\}\}$/.test(text)) return text.replace("}}", () => `.${key}}}`);
  throw new Error(`the code reads "${key}" of "${excerptOf(text, 30)}", which is not a JSON object`);
}

function interpolated({ file, slot, tidied }: SourceTextExpr, text: string, holes: readonly Json[]): string {
  const { interpolations } = slot;
  if (interpolations.length === 0) return text;
  const tokens = interpolations.map(({ token }) => token);
  const pattern = tokenPattern(tokens);
  const turns = new Map<string, number>();
  const spread = tidied && holes.some((hole) => asText(hole).includes("\n")) ? indented(text, tidied.margin) : text;
  const result = spread.replace(pattern, (token) => {
    // Interpolations with the same token, as in `%s and %s`, are filled in order.
    const at = tokens.indexOf(token, token.startsWith("%") ? turns.get(token) : 0);
    if (tokens.includes(token, at + 1)) turns.set(token, at + 1);
    const [hole = "", expression = ""] = [holes[at], interpolations[at]?.expression];
    if (!isPython(file)) return printed(hole, false);
    if (token.startsWith("%")) return directive(token, hole);
    const [, debug, conversion, specification] =
      /^(\s*=\s*)?(?:!(\w))?(?::(.*))?\s*\}$/s.exec(token.slice(token.indexOf(expression) + expression.length)) ?? [];
    return (
      (debug ? expression + debug : "") +
      formatted(hole, conversion ?? (debug && !specification ? "r" : undefined), specification)
    );
  });
  return (tidied?.operators ?? []).reduce((rest, operator) => asText(operate(operator, [rest], true) ?? rest), result);
}

function filled(
  expr: FilledExpr,
  text: string,
  fields: ReadonlyMap<string, Json | undefined>,
  { engines }: Rendering,
): string {
  const { style, options } = expr;
  const lookUp = (name: string): Json | undefined => (fields.has(name) ? (fields.get(name) ?? "") : undefined);
  switch (style) {
    case "format":
      return format(text, lookUp);
    case "percent":
      return percent(text, lookUp);
    case "dollar":
      return dollar(text, lookUp, options.safe === true);
    case "guessed":
      return replacePlaceholders(text, lookUp);
    case "replace":
      if (typeof options.flags === "string")
        return [...fields].reduce(
          (rest, [source, next]) =>
            withinRegexLimit(`The application's regular expression /${source}/`, () =>
              rest.replace(new RegExp(source, asText(options.flags ?? "")), asText(next ?? "")),
            ),
          text,
        );
      return [...fields].reduce(
        (rest, [old, next]) => rest[options.all ? "replaceAll" : "replace"](old, () => asText(next ?? "")),
        text,
      );
    default: {
      const engine = engines[style];
      if (!engine) throw new Error(`the engine for ${style} is not loaded`);
      return compiled(engine, text, expr)(fields);
    }
  }
}

type Compiled = (fields: ReadonlyMap<string, Json | undefined>) => string;

const MOST_COMPILED = 50;
const templates = new WeakMap<Formula, Map<string, Compiled>>();

function compiled(engine: Engine, text: string, { style, of, options }: FilledExpr): Compiled {
  const kept = templates.get(of) ?? new Map<string, Compiled>();
  templates.set(of, kept);
  const cached = kept.get(text);
  if (cached) return cached;
  const folder = path.dirname(exprsOfKind(of, "sourceText")[0]?.file ?? ".");
  const fill = engine(text, {
    folder,
    mark: () => "",
    options: {
      trimBlocks: options.trim_blocks === true,
      lstripBlocks: options.lstrip_blocks === true,
      keepTrailingNewline: options.keep_trailing_newline === true,
      autoescape: options.autoescape === true,
    },
  });
  // A table's cell is text, so it is parsed where the template tests it or reads its fields.
  const usages = style === "jinja" ? variablesOf(text, folder).usages : undefined;
  const structured = usages ? [] : referencesIn(text).flatMap(({ name, structured }) => (structured ? name : []));
  const typed = (name: string, cell: Json): Json =>
    structured.includes(name) ? cellValue(cell) : cellFor(cell, usages?.get(name) ?? new Set());
  const result: Compiled = (fields) =>
    fill(
      Object.fromEntries(
        [...fields].flatMap(([name, field]) => (field === undefined ? [] : [[name, typed(name, field)]])),
      ),
    );
  if (kept.size === MOST_COMPILED) kept.clear();
  kept.set(text, result);
  return result;
}
