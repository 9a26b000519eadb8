import path from "node:path";
import { isObject } from "../../base/json";
import { marginOf } from "../../prompts/literals/layout";
import { ENGINES } from "../../prompts/slot";
import { isPython } from "../../prompts/source-code/languages";
import { referencesIn } from "../../prompts/templates/tags";
import type { Tracer } from "../tracer/tracer";
import type { Each, Fill, Guard, SourceText, SymbolicValue, Unknown } from "../values";
import { containsProse, withoutInterpolations } from "../values/contents";
import { byDefault, narrowed, staticValue } from "../values/static";
import { dollarNames, formatNames, likelyPlaceholders, percentNames } from "./formatters";
import {
  ABSENT_EXPR,
  constantExpr,
  exprsOfKind,
  type Formula,
  isProse,
  type LoopItemExpr,
  type SourceTextExpr,
  subexpressionsOf,
  type VariableExpr,
} from "./formula";
import { constantOf } from "./render";

/**
 * Builds a request's expressions from the tracer's symbolic values. What only a case can supply becomes a named
 * variable.
 */

/** A value with no prose and more inputs than this counts as data, and a single column supplies all of it. */
const MOST_INPUTS = 4;

const PATH = /^[\p{L}_$][\p{L}\p{N}_$]*(?:\??\.[\p{L}\p{N}_$]+|\[["']\w+["']\])*$/u;

/** Whether a name reads like a column's name, and not like code. */
export function isPlainName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(name) && name.length <= 60;
}

/** Shortens an access path to a name: `self.ticket["body"]` becomes `ticket.body`. */
function tidyName(code: string): string {
  const bare = code.replace(/^await /, "");
  return PATH.test(bare)
    ? bare
        .replace(/\[["'](\w+)["']\]/g, ".$1")
        .replaceAll("?", "")
        .replace(/^(?:self|this)\._*/, "")
    : bare;
}

export interface ExprBuilder {
  exprOf(value: SymbolicValue): Formula;
  /** Replaces an unknown with a constant text in every expression that is built afterwards. */
  settle(value: Unknown, text: string): void;
  notices: Set<string>;
}

export function exprBuilderFor(tracer: Tracer, guards: readonly Guard[]): ExprBuilder {
  const done = new Map<SymbolicValue, Formula>();
  const items = new Map<Unknown, LoopItemExpr>();
  /** The items of the loops whose bodies cannot be computed from the item alone. */
  const opaque = new Set<Unknown>();
  /** The variables that replace such loops. */
  const unfollowed = new Set<Formula>();
  const notices = new Set<string>();
  const inScript = ![...tracer.modules.keys()].some(isPython);

  function exprOf(given: SymbolicValue): Formula {
    const value = narrowed(given, guards);
    for (const notice of [given, value].flatMap((each) => tracer.noticesByValue.get(each) ?? [])) notices.add(notice);
    if (!done.has(value)) done.set(value, ABSENT_EXPR).set(value, withNames(value, convert(value)));
    return done.get(value) ?? ABSENT_EXPR;
  }

  /** Lets a column override a value that the code computes and assigns to a variable, unless the value is prose. */
  function withNames(value: SymbolicValue, own: Formula): Formula {
    const [name] = tracer.names.get(value) ?? [];
    const isComputed =
      /^(?:join|operation|choice|list|sourceText)$/.test(own.kind) &&
      !containsProse(value) &&
      staticValue(value) === undefined;
    return isComputed && name !== undefined ? asVariable([name], own) : own;
  }

  function usesItem(own: Formula): boolean {
    const bound = exprsOfKind(own, "each", true).map(({ item }) => item);
    return exprsOfKind(own, "item", true).some((item) => !bound.includes(item.positionOf ?? item));
  }

  function asVariable(given: readonly string[], own: Formula): Formula {
    if (usesItem(own)) return own;
    const names = given.map(tidyName);
    if (own.kind === "variable") {
      // One value stays one variable, and collects the names that different places give it.
      const [better] = own.names.length > 0 && named.has(own) ? [] : names.filter(isPlainName);
      if (better !== undefined) named.add(own);
      own.names = [...new Set([better ?? [], own.names, names].flat())];
      return own;
    }
    const inner = exprsOfKind(own, "variable", true);
    const isShadowed = inner.some(({ names: [first = ""] }) => names.includes(first));
    const isTooComplex =
      inner.filter(({ from }) => !from).length > MOST_INPUTS ||
      [...subexpressionsOf(own, true)].some((each) => unfollowed.has(each)) ||
      (inner.length > 1 && inner.some(({ isResult }) => isResult));
    if (isTooComplex && !isProse(own) && names.some(isPlainName))
      return {
        kind: "variable",
        names,
        defaultValue: inner.every(({ from, defaultValue }) => from ?? defaultValue) ? own : undefined,
      };
    return isShadowed ? own : { kind: "variable", names, from: own };
  }
  const named = new Set<VariableExpr>();

  function convert(value: SymbolicValue): Formula {
    switch (value.kind) {
      case "constant":
        return constantExpr(value.value);
      case "absent":
        return ABSENT_EXPR;
      case "sourceText":
        return sourceTextExpr(value);
      case "fill":
        return filled(value);
      case "join":
        return { kind: "join", separator: exprOf(value.separator), items: value.items.map(exprOf) };
      case "choice":
        return { kind: "choice", test: exprOf(value.test), yes: exprOf(value.yes), no: exprOf(value.no), inScript };
      case "each":
        return each(value);
      case "operation":
        return { ...value, operands: value.operands.map(exprOf) };
      case "list":
        return { kind: "list", items: value.items.map(exprOf) };
      case "mapping":
        if (value.type) return { kind: "variable", names: [...(tracer.names.get(value) ?? []), value.type.node.name] };
        return { kind: "record", entries: [...value.entries].map(([key, inner]) => [key, exprOf(inner)]) };
      case "template":
        return exprOf(value.of);
      case "unknown":
        return variable(value);
      default:
        return constantExpr(true);
    }
  }

  function variable(value: Unknown): Formula {
    const item = items.get(value);
    if (item) return item;
    const { of, key, label, defaultValue, perItemOf: element, positionOf } = value;
    const loop = positionOf && items.get(positionOf);
    if (loop) return { kind: "item", positionOf: loop };
    const owner = of && key !== undefined && !value.library ? exprOf(of) : undefined;
    const field = (fallback: Formula | undefined): Formula | undefined =>
      owner && {
        kind: "operation",
        operator: "get",
        operands: [owner, constantExpr(key ?? ""), fallback ?? []].flat(),
        python: true,
      };
    // Python's `get` gives `None` for a key that is not there.
    const from = field(value.blank === undefined ? undefined : constantExpr(value.blank));
    if (from && usesItem(from)) return (defaultValue && field(exprOf(defaultValue))) ?? from;
    if (element && items.has(element)) opaque.add(element);
    const clock = /\b(?:datetime|date)\.(?:now|today|utcnow)\b|\bnew Date\(\)|\bDate\.now\b/.test(label)
      ? ["date"]
      : [];
    const names = [...(tracer.names.get(value) ?? []), ...clock, tidyName(label), ...(key === undefined ? [] : [key])];
    return {
      kind: "variable",
      names: [...new Set(names)],
      isResult: !of || value.args ? label.includes("(") : undefined,
      from,
      defaultValue: defaultValue && exprOf(defaultValue),
    };
  }

  function each({ over, item: element, body }: Each): Formula {
    const [list, item] = [exprOf(over), items.get(element) ?? ({ kind: "item" } satisfies LoopItemExpr)];
    items.set(element, item);
    const made = body ? exprOf(body) : item;
    if (!opaque.has(element)) return { kind: "each", over: list, item, body: made };
    const [name = "items"] = exprsOfKind(list, "variable")[0]?.names ?? [];
    const whole: Formula = { kind: "variable", names: [`${name.replace(/\W.*/, "")}_text`] };
    unfollowed.add(whole);
    if (isProse(made))
      notices.add(
        `The loop over ${name} runs code that Burnish cannot follow, so a case gives all of that loop's text.`,
      );
    return whole;
  }

  /**
   * A value as an interpolation prints it. A stray comma makes a tuple, which Python prints with brackets and quotes.
   */
  function shown(value: SymbolicValue): Formula {
    const own = narrowed(value, guards);
    return own.kind === "list" && own.isTuple
      ? { kind: "operation", operator: "tuple", operands: own.items.map(exprOf), python: true }
      : exprOf(value);
  }

  function sourceTextExpr({ file, slot, holes }: SourceText): SourceTextExpr {
    const own = holes.map((hole, at) => asVariable([slot.interpolations[at]?.expression ?? ""], shown(hole)));
    const code =
      isPython(file) && holes.length > 0 ? (tracer.project.read(file) ?? "").slice(slot.start, slot.end) : "";
    const dedent = /^[\w.(\s]*?(dedent|cleandoc)\(/.exec(code)?.[1];
    const strip = /\.([lr]?strip)\(\)[\s)]*$/.exec(code)?.[1];
    const margin = dedent
      ? (marginOf(code.replace(/^[^"']*.*\n/, "").replace(/\n[ \t]*["']{3}[^"']*$/, "")) ?? "")
      : "";
    const operators = [dedent ?? [], strip ?? []].flat();
    return {
      kind: "sourceText",
      file,
      slot,
      holes: own,
      tidied: operators.length > 0 ? { margin, operators } : undefined,
    };
  }

  function filled({ style, of, values, options: set }: Fill): Formula {
    const text = exprOf(of);
    const given = staticValue(set, (each) => byDefault(each) ?? null);
    const options = isObject(given) ? given : {};
    const unread = Object.keys(options).filter((key) =>
      /_(?:string|prefix)$|^(?:finalize|newline_sequence)$/.test(key),
    );
    if (unread.length > 0)
      notices.add(`The code sets Jinja's ${unread.join(", ")}, and Burnish renders with the default.`);
    // Placeholders are not looked for in the values that an f-string has filled in, though the real formatter sees
    // those too.
    const all = exprsOfKind(text, "sourceText").map(({ slot }) => withoutInterpolations(slot, " "));
    // An earlier formatter's output may contain placeholders for this formatter.
    const replaces =
      exprsOfKind(text, "filled").length > 0 && exprsOfKind(text, "variable").length === 0
        ? constantOf(text)
        : undefined;
    if (typeof replaces === "string") all.splice(0, all.length, replaces);
    const references = /jinja|handlebars|mustache/.test(style)
      ? referencesIn(all.join("\n"), {
          engine: ENGINES.find((each) => each === style),
          folder: path.dirname(exprsOfKind(text, "sourceText")[0]?.file ?? "."),
        })
      : [];
    const read = {
      format: formatNames,
      percent: percentNames,
      dollar: dollarNames,
      guessed: (each: string) => likelyPlaceholders(each).map(({ name }) => name),
    };
    const names =
      style === "replace"
        ? [...values.entries.keys()]
        : style === "format" || style === "percent" || style === "dollar" || style === "guessed"
          ? read[style](all.join("\n"))
          : references.map(({ name }) => name);
    const fields = [...new Set(names)].flatMap((name): [string, Formula][] => {
      const value = tracer.member(values, name);
      const word = style === "replace" ? name.replace(/^\W+|\W+$/g, "") : name;
      const optional = references.length > 0 && !references.some((each) => each.name === name && each.required);
      if (value.kind === "absent" && (options.safe || (values.entries.size > 0 && style !== "format"))) return [];
      const own =
        value.kind === "absent"
          ? ({ kind: "variable", names: [word] } satisfies VariableExpr)
          : (references.length > 0 ? exprOf : shown)(value);
      const field = /^\d*$/.test(word) ? own : asVariable([word], own);
      return [
        [
          name,
          optional && field.kind === "variable" ? Object.assign(field, { optional: field.optional ?? true }) : field,
        ],
      ];
    });
    return { kind: "filled", style, of: text, fields, options };
  }

  return { exprOf, settle: (value, text) => void done.set(value, constantExpr(text)), notices };
}
