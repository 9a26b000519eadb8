import { isPython } from "../../../prompts/source-code/languages";
import {
  type CallArguments,
  constant,
  type FillStyle,
  list,
  type Mapping,
  mapping,
  NULL,
  nameOf,
  operation,
  pathOf,
  positionalArguments,
  type SymbolicValue,
  type Unknown,
  unknown,
} from "../../values";
import { containsProse } from "../../values/contents";
import { byDefault, defaultBranch, isText, staticText } from "../../values/static";
import { lineageOf } from "../classes";
import { collect, counter, elementsOf, merge, pickBranch, snapshot } from "../guards";
import { pairsOf, withDefault } from "../members";
import { imported } from "../scopes";
import type { CallPosition, Tracer } from "../tracer";
import { dataIn, fileAt, textAt } from "./files";
import { LANGCHAIN } from "./langchain";
import type { LibraryCall, LibraryStub } from "./stub";
import { fillTemplate, replaced, template } from "./templates";

/**
 * Stubs for the built-in and library functions that a prompt passes through. The tracer runs no library's code: a stub
 * computes the symbolic result in its place.
 */

const as =
  (operator: string): LibraryStub =>
  ({ first, at }) =>
    operator === "str" && isText(first) ? first : operation(operator, [first], isPython(at.file));

const rendered =
  (style: FillStyle): LibraryStub =>
  ({ tracer, first, items, named }) =>
    fillTemplate(tracer, template(style, first), { items: items.slice(1), named });

/** Each pattern is matched against the `pathOf` the function. */
const LIBRARIES: [RegExp, LibraryStub][] = [
  [/^(?:str|String)$/, as("str")],
  [/^(?:bool|Boolean)$/, as("bool")],
  [/^len$/, as("len")],
  [/^(?:int|parseInt)$/, as("int")],
  [/^(?:float|parseFloat|Number)$/, as("float")],
  [/^textwrap\.dedent$/, as("dedent")],
  [/^(?:ts-dedent\.|ts-)?dedent$/, ({ first }) => operation("strip", [operation("dedent", [first])])],
  [/^inspect\.cleandoc$/, as("cleandoc")],
  [/^json\.dumps$/, ({ first, named }) => operation("json", [first, named])],
  [
    /^JSON\.stringify$/,
    ({ first, second = NULL, items }) =>
      second === NULL ? operation("json", [first, mapping([["indent", items[2] ?? NULL]])], false) : undefined,
  ],
  [
    /^(?:list|tuple|Array\.from)$/,
    ({ tracer, items: [from] }) => list(from ? [...elementsOf(tracer, from)] : [], tracer.guards),
  ],
  [
    /^filter$/,
    ({ tracer, first, second = NULL }) =>
      first === NULL
        ? collect(tracer, second, (item) => ({ kind: "choice", test: item, yes: item, no: { kind: "absent" } }))
        : undefined,
  ],
  [/^enumerate$/, enumerated],
  [/^functools\.partial\(\)$/, partlyApplied],
  [/^range$/, ({ items }) => operation("range", items)],
  [/^dict$|^Object\.assign$/, dictionary],
  [/^Object\.entries$/, ({ tracer, first }) => onMapping(tracer, first, (own) => pairsOf(tracer, own))],
  [
    /^Object\.keys$/,
    ({ tracer, first }) => onMapping(tracer, first, (own) => list([...own.entries.keys()].map(constant))),
  ],
  [/^Object\.values$/, ({ tracer, first }) => onMapping(tracer, first, (own) => list([...own.entries.values()]))],
  [/^copy\.(?:deep)?copy$|^structuredClone$|^Object\.freeze$/, ({ tracer, first }) => snapshot(first, tracer.guards)],
  [/^typing\.cast$/, ({ second }) => second],
  [/^asyncio\.(?:run|wait_for|create_task)$|^Promise\.resolve$/, ({ first }) => first],
  [
    /^asyncio\.to_thread$/,
    ({ tracer, first, items, named, at }) => tracer.invoke(first, { items: items.slice(1), named }, at),
  ],
  [/^ai\.convertTo(?:Model|Core)Messages$|^langchain.*\.convert_to_messages$/, ({ first }) => first],
  [/^importlib\.import_module$/, importedByName],
  [/^getattr$/, attribute],
  [/^isinstance$/, isInstance],
  [
    /^os\.getenv$/,
    ({ first, second, named }) =>
      unknown(`env.${staticText(first) ?? ""}`, { defaultValue: second ?? named.entries.get("default") }),
  ],
  [/^(?:pydantic[\w.]*\.Field|dataclasses\.field)$/, field],

  [/^fs(?:\/promises|\.promises)?\.readFile(?:Sync)?$/, ({ tracer, first, at }) => textAt(tracer, first, at)],
  [/^(?:json|yaml|js-yaml|toml|tomli|tomllib|JSON|YAML)\.(?:(?:safe_|full_)?loads?|parse)$/, parsed],

  [/^re\.sub$/, substituted],
  [
    /^os\.path\.(?:exists|isfile)$|^fs\.existsSync$/,
    ({ tracer, first, at }) => (fileAt(tracer, first, at) ? constant(true) : undefined),
  ],
  [/^string\.Template$/, ({ first }) => template("dollar", first)],
  [/^jinja2[\w.]*\.Template$/, ({ first, named }) => template("jinja", first, mapping(), named)],
  [
    /^jinja2.*\.from_string$|[eE]nv\w*\.from_string$/,
    ({ first, callee }) => template("jinja", first, mapping(), callee.of?.args?.named),
  ],
  [/\.get_template$/, jinjaFile],
  [/^handlebars\.compile$/, ({ first }) => template("handlebars", first)],
  [/^(?:mustache|chevron|pystache)\.render$/, rendered("mustache")],
  ...LANGCHAIN,
];

export function callLibrary(
  tracer: Tracer,
  callee: Unknown,
  args: CallArguments,
  at: CallPosition,
): SymbolicValue | undefined {
  const path = pathOf(callee);
  const [first = NULL, second] = args.items;
  return LIBRARIES.find(([pattern]) => pattern.test(path))?.[1]({ ...args, tracer, callee, at, first, second });
}

function onMapping(
  tracer: Tracer,
  value: SymbolicValue,
  work: (own: Mapping) => SymbolicValue,
): SymbolicValue | undefined {
  const own = pickBranch(tracer, value);
  return own.kind === "mapping" && own.rest.length === 0 ? work(own) : undefined;
}

function dictionary({ tracer, callee, first, items, named }: LibraryCall): SymbolicValue {
  const target = nameOf(callee) === "assign" ? pickBranch(tracer, first) : undefined;
  const result = target?.kind === "mapping" ? target : mapping([], tracer.guards);
  for (const each of [...items, named]) if (each !== result) merge(tracer, result, each);
  return result;
}

function enumerated({ tracer, first, second, named }: LibraryCall): SymbolicValue {
  const [next, start] = [counter(tracer), second ?? named.entries.get("start")];
  return collect(tracer, first, (item) => list([start ? operation("+", [next(), start]) : next(), item]));
}

function partlyApplied({ tracer, callee: { args }, items, named, at }: LibraryCall): SymbolicValue | undefined {
  const [target, ...bound] = args?.items ?? [];
  const keywords = mapping([], tracer.guards);
  for (const each of [args?.named ?? NULL, named]) merge(tracer, keywords, each);
  return target && tracer.invoke(target, { items: [...bound, ...items], named: keywords }, at);
}

function importedByName({ tracer, first, at }: LibraryCall): SymbolicValue {
  const from = staticText(defaultBranch(first), byDefault);
  return from === undefined
    ? unknown(at.label)
    : imported(tracer, { kind: "import", from, start: at.start, end: at.start }, at.file);
}

/** Python's `re.sub`, with its flags and replacement translated into JavaScript's. */
function substituted({
  tracer,
  first,
  second = NULL,
  items: [, , text],
  named,
}: LibraryCall): SymbolicValue | undefined {
  const [source, replacement] = [staticText(first), staticText(second)];
  if (source === undefined || !text || !containsProse(text)) return undefined;
  const given = named.entries.get("flags");
  const spelled = given?.kind === "unknown" ? given.label : "";
  const flags = `g${/DOTALL|\bS\b/.test(spelled) ? "s" : ""}${/MULTILINE|\bM\b/.test(spelled) ? "m" : ""}${/IGNORECASE|\bI\b/.test(spelled) ? "i" : ""}`;
  const value = replacement
    ?.replaceAll("$", "$$$$")
    .replace(/\\(\d)/g, "$$$1")
    .replaceAll("\\n", "\n");
  return replaced(
    tracer,
    text,
    { kind: "pattern", source, flags },
    value === undefined ? second : constant(value),
    true,
  );
}

function attribute({ tracer, first, second, items: [, , initial] }: LibraryCall): SymbolicValue | undefined {
  const name = staticText(second && defaultBranch(second), byDefault);
  return name === undefined ? undefined : withDefault(tracer.member(first, name), initial ?? NULL);
}

function isInstance({ tracer, first, second = NULL }: LibraryCall): SymbolicValue | undefined {
  if (first.kind === "unknown" || first.kind === "choice" || first.kind === "operation") return undefined;
  const own = first.kind === "mapping" && first.type ? lineageOf(tracer, first.type) : [];
  const name = isText(first)
    ? "str"
    : first.kind === "list"
      ? "list"
      : first.kind === "mapping" && !first.type
        ? "dict"
        : undefined;
  if (name === undefined && own.length === 0) return first === NULL ? constant(false) : undefined;
  const types = second.kind === "list" ? second.items : [second];
  return constant(
    types.some((type) => (type.kind === "class" ? own.includes(type) : type.kind === "unknown" && type.label === name)),
  );
}

/** A field of a model or a dataclass stands for its default. */
function field({ tracer, items: [first], named: { entries }, at }: LibraryCall): SymbolicValue {
  const factory = entries.get("default_factory");
  const initial = entries.get("default") ?? first ?? (factory && tracer.invoke(factory, positionalArguments(), at));
  return initial ?? unknown("field");
}

function parsed({ tracer, first, at }: LibraryCall): SymbolicValue | undefined {
  const file = first.kind === "sourceText" && first.slot.start === 0 ? first.file : fileAt(tracer, first, at);
  return file === undefined ? undefined : dataIn(tracer, file);
}

function jinjaFile({ tracer, first, callee, at }: LibraryCall): SymbolicValue | undefined {
  const text = textAt(tracer, first, at);
  return text && template("jinja", text, mapping(), callee.of?.args?.named);
}
