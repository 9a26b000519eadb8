import {
  type CallArguments,
  constant,
  type Fill,
  type FillStyle,
  list,
  type Mapping,
  mapping,
  NULL,
  operation,
  positionalArguments,
  type SymbolicValue,
  type TemplateValue,
  type Unknown,
  unknown,
} from "../../values";
import { containsProse } from "../../values/contents";
import { isText, staticText } from "../../values/static";
import { collect, containsPrompt, elementsOf, merge, pickBranch } from "../guards";
import { observeCall } from "../observations";
import type { CallPosition, MethodCall, Tracer } from "../tracer";

/** Stubs for formatters and template engines, and for filling and running LangChain's templates and chains. */

export function template(
  style: FillStyle,
  of: SymbolicValue,
  values: Mapping = mapping(),
  options: Mapping = mapping(),
): TemplateValue {
  return { kind: "template", style, of, values, options };
}

export function filled(tracer: Tracer, { style, of, values, options }: TemplateValue): Fill {
  const fill: Fill = { kind: "fill", style, of, values, options };
  if (containsPrompt(tracer, of)) {
    tracer.observed.fills.push(fill);
    tracer.observed.values.push({ value: fill, guards: tracer.guards });
  }
  return fill;
}

export function message(role: SymbolicValue, content: SymbolicValue): Mapping {
  return mapping([
    ["role", role],
    ["content", content],
  ]);
}

/** The values that a call gives a template: keywords, one dictionary, or for `str.format` also positions. */
function valuesIn(
  tracer: Tracer,
  { items, named }: CallArguments,
  partial: Mapping = mapping(),
  byPosition = false,
): Mapping {
  const values = mapping([], tracer.guards);
  if (byPosition) for (const [at, item] of items.entries()) values.entries.set(String(at), item);
  for (const each of [partial, ...(byPosition ? [] : items.slice(0, 1)), named]) merge(tracer, values, each);
  return values;
}

/** Fills a template. The result is a text, or for a chat template a list of messages. */
export function fillTemplate(tracer: Tracer, whole: TemplateValue, args: CallArguments): SymbolicValue {
  const values = valuesIn(tracer, args, whole.values);
  if (whole.of.kind !== "list") return filled(tracer, { ...whole, values });
  const messages = collect(tracer, whole.of, (item) => item);
  const fillOne = (item: SymbolicValue): SymbolicValue[] => {
    if (item.kind === "choice") {
      const [[yes = item.yes], [no = item.no]] = [fillOne(item.yes), fillOne(item.no)];
      return [{ ...item, yes, no }];
    }
    if (item.kind === "template") return elementsOf(tracer, fillTemplate(tracer, item, positionalArguments(values)));
    const [role, text] = item.kind === "list" ? item.items : isText(item) ? [constant("user"), item] : [];
    if (!role || !text) return [item];
    if (staticText(role) !== "placeholder")
      return [
        message(
          role,
          text.kind === "template"
            ? fillTemplate(tracer, text, positionalArguments(values))
            : filled(tracer, { ...whole, of: text, values }),
        ),
      ];
    const name = (staticText(text) ?? "history").replace(/[{}]/g, "");
    // An agent's scratchpad is empty when its first request is sent.
    return name === "agent_scratchpad" ? [] : elementsOf(tracer, values.entries.get(name) ?? unknown(name));
  };
  const result = list(messages.items.flatMap(fillOne), tracer.guards);
  if (containsPrompt(tracer, result)) tracer.observed.values.push({ value: result, guards: tracer.guards });
  return result;
}

const FILLS = /^(?:a?(?:format|invoke)|format_?(?:[mM]essages|[pP]rompt)|render(?:_async)?|(?:safe_)?substitute)$/;
const RUNS = /^a?(?:invoke|stream|batch|stream_?[eE]vents|run|predict|call)$/;

export function callTemplate(tracer: Tracer, { receiver, key, args, at }: MethodCall): SymbolicValue | undefined {
  if (/^format(?:_map)?$/.test(key) && isText(receiver))
    return filled(tracer, template("format", receiver, valuesIn(tracer, args, undefined, key === "format")));
  const owner = pickBranch(tracer, receiver);
  if (key === "pipe" && (owner.kind === "template" || owner.kind === "chain"))
    return piped(tracer, [owner, ...args.items], at);
  if (owner.kind === "list" && /^to_?(?:[cC]hat)?[mM]essages$/.test(key)) return owner;
  if (owner.kind === "chain")
    return RUNS.test(key) ? runChain(tracer, owner.steps, args.items[0] ?? args.named, at) : owner;
  if (owner.kind !== "template") return undefined;
  if (key === "partial") return { ...owner, values: valuesIn(tracer, args, owner.values) };
  const options = key === "safe_substitute" ? mapping([["safe", constant(true)]]) : owner.options;
  return FILLS.test(key) ? fillTemplate(tracer, { ...owner, options }, args) : undefined;
}

/** `prompt | model | parser`. The chain is run at once on unknown input, as the traced code may never run it. */
export function piped(tracer: Tracer, given: readonly SymbolicValue[], at: CallPosition): SymbolicValue {
  const steps = given.flatMap((step) => {
    const own = pickBranch(tracer, step);
    return own.kind === "chain" ? own.steps : [own];
  });
  if (steps.every(({ kind }) => kind === "unknown"))
    return steps[0]?.kind === "unknown" && steps[0].library ? steps[0] : unknown(at.label);
  const before = tracer.observed.calls.length;
  runChain(tracer, steps, unknown("input"), at);
  for (const call of tracer.observed.calls.slice(before)) call.onLoad = true;
  return { kind: "chain", steps };
}

function runChain(
  tracer: Tracer,
  steps: readonly SymbolicValue[],
  input: SymbolicValue,
  at: CallPosition,
): SymbolicValue {
  let [value, isPrompt] = [input, false];
  for (const step of steps) {
    if (step.kind === "template") {
      value = fillTemplate(tracer, step, positionalArguments(isText(value) ? unknown("input") : value));
      isPrompt = true;
    } else if (isPrompt) {
      const model: Unknown = step.kind === "unknown" ? step : unknown("model");
      observeCall(
        tracer,
        unknown("invoke", { of: model, key: "invoke", library: model.library ?? "langchain" }),
        positionalArguments(value),
        at,
      );
      [value, isPrompt] = [unknown("reply"), false];
    } else value = unknown("input");
  }
  return value;
}

/** `text % values`. If `text` is a literal right before the `%`, its directives are already its interpolations. */
export function percentFilled(tracer: Tracer, text: SymbolicValue, given: SymbolicValue): SymbolicValue {
  const source = pickBranch(tracer, given);
  const items = source.kind === "list" ? source.items : [given];
  const values = source.kind === "mapping" ? source : mapping(items.map((item, at) => [String(at), item]));
  if (source.kind === "unknown") values.rest.push(source);
  if (text.kind !== "sourceText" || !text.slot.interpolations.some(({ token }) => token.startsWith("%")))
    return filled(tracer, template("percent", text, values));
  const holes = text.slot.interpolations.map(({ token, expression }, at) =>
    token.startsWith("%(") ? tracer.member(values, expression) : (items[at] ?? NULL),
  );
  return { ...text, holes };
}

/** `text.replace(old, value)`, which on a prompt most often fills a placeholder. */
export function replaced(
  tracer: Tracer,
  text: SymbolicValue,
  old: SymbolicValue,
  value: SymbolicValue,
  all: boolean,
): SymbolicValue {
  const [plain, replacement] = [old.kind === "pattern" ? plainText(old.source) : staticText(old), staticText(value)];
  const everywhere = old.kind === "pattern" ? old.flags.includes("g") : all;
  const fill = (key: string, options: [string, SymbolicValue][]): SymbolicValue =>
    filled(tracer, template("replace", text, mapping([[key, value]]), mapping(options)));
  if (!containsProse(text) && plain !== undefined && everywhere)
    return operation("replace", [text, constant(plain), value]);
  if (old.kind === "pattern" && replacement !== undefined && isPattern(old.source))
    return fill(old.source, [["flags", constant(old.flags)]]);
  if (plain !== undefined) return fill(plain, [["all", constant(everywhere)]]);
  if (!containsProse(text)) return unknown("text");
  // The pattern matches any placeholder, or a loop supplies it, so the usual placeholders are assumed to be filled.
  const values = { ...mapping(), rest: [unknown("values")] };
  return filled(tracer, template("guessed", text, values, mapping([["replaces", constant(true)]])));
}

function isPattern(source: string): boolean {
  try {
    return new RegExp(source) !== undefined;
  } catch {
    return false;
  }
}

/** The one text that a regular expression matches, if there is only one. */
function plainText(source: string): string | undefined {
  return /^(?:\\[^\w]|[^\\^$.*+?()[\]|])+$/.test(source) && !/\{\d/.test(source)
    ? source.replace(/\\(.)/g, "$1")
    : undefined;
}

export function guessedFill(tracer: Tracer, text: SymbolicValue, args: CallArguments): SymbolicValue {
  return filled(tracer, template("guessed", text, valuesIn(tracer, args)));
}
