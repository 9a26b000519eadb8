import { classConstants, type Draft, described, follow, notice, type Reading, refusal, unknowable } from "../reading";
import { entryOf, type Field, type Term, type TermOf, textOf, wordOf } from "../term";
import {
  type Class,
  ENUM_BASES,
  inherits,
  isFieldCall,
  isModel,
  lineage,
  MODEL_BASES,
  recordKind,
} from "./descriptions";
import { readFields } from "./fields";
import { keywordsOf, type Settings, withSettings } from "./settings";
import { literalValues, readType, type Style, sharedType, type Typing, unwrap } from "./types";

/** Parameters that a tool library fills itself, and hides from the model. */
const INJECTED = /^(Context|RunContext|RunContextWrapper|ToolContext|ToolRuntime|RunnableConfig|Injected\w+)$/;

/** What `model_json_schema()` gives for a model, or for the model that a function's parameters make. */
export function readPydantic(root: Class | TermOf<"function">, reading: Reading, style: Style = {}): Draft {
  const definitions = new Map<string, { term: Class; schema: Draft }>();
  const typing: Typing = {
    ...reading,
    style,
    refer: (term) => {
      const known = definitions.get(term.name);
      if (known && known.term !== term)
        throw refusal(term, reading, `Two classes in this schema are called ${term.name}. Rename one.`);
      if (!known) {
        // It is listed before it is read, as it may refer to itself.
        const entry = { term, schema: {} };
        definitions.set(term.name, entry);
        entry.schema = readClass(term, typing);
      }
      return { $ref: `#/$defs/${term.name}` };
    },
    tags: (term, name) => {
      const type = fieldsOf(term, typing).find((field) => field.name === name)?.type;
      return type ? literalValues(unwrap(type, typing).type, typing) : [];
    },
  };
  const schema = root.kind === "class" ? readClass(root, typing) : readParameters(root, typing);
  if (definitions.size === 0) return schema;
  const $defs = Object.fromEntries(Array.from(definitions, ([name, definition]) => [name, definition.schema]));
  return {
    $defs,
    ...(root.kind === "class" && definitions.get(root.name)?.term === root ? typing.refer(root) : schema),
  };
}

function readParameters(term: TermOf<"function">, typing: Typing): Draft {
  return { ...readFields(parametersOf(term, typing), typing, { bareTexts: typing.style.bareTexts }), title: term.name };
}

/** The parameters that the model gives. */
export function parametersOf(term: TermOf<"function">, reading: Reading): Field[] {
  return term.fields.filter(({ name, type }) => {
    const parts = type && unwrap(type, reading);
    const options = parts?.type.kind === "union" || (parts?.type.kind === "index" && wordOf(parts.type) === "Optional");
    const types = parts
      ? [...(options && "items" in parts.type ? parts.type.items : [parts.type]), ...parts.annotations]
      : [];
    return !/^(self|cls|run_manager)$/.test(name) && !types.some((each) => INJECTED.test(wordOf(each)));
  });
}

function readClass(term: Class, outer: Typing): Draft {
  const typing = { ...outer, self: term };
  const { outline } = typing;
  if (inherits(term, ENUM_BASES, outline))
    return { ...readEnum(term, typing), ...described(term.doc, typing), title: term.name };
  if (!isModel(term, outline) && !recordKind(term, outline)) {
    throw refusal(
      term,
      typing,
      `${term.name} is no Pydantic model, dataclass, TypedDict or enum, as far as this file shows. Derive it from BaseModel here.`,
    );
  }
  const family = lineage(term, outline);
  const foreign = family.find(
    (base) => base.kind !== "class" && !MODEL_BASES.test(wordOf(base)) && !/^(ABC|TypedDict)$/.test(wordOf(base)),
  );
  if (foreign)
    throw unknowable(foreign, typing, `Define that base in this file, or write its fields into ${term.name}.`);

  const fields = fieldsOf(term, typing);
  if (inherits(term, /^Signature$/, outline)) {
    notice(
      term,
      typing,
      "A DSPy signature is read as the schema of its outputs, which is not how DSPy itself sends it.",
    );
    return {
      ...readFields(
        fields.filter(({ value }) => wordOf(value) !== "InputField"),
        typing,
        {},
      ),
      title: term.name,
    };
  }
  const config = configOf(family, typing);
  const base = family.find((candidate) => wordOf(candidate) === "RootModel");
  const root =
    base && (fields.find(({ name }) => name === "root")?.type ?? (base.kind === "index" ? base.items[0] : base));
  const keys = recordKind(term, outline) === "typed-dict" && {
    omissible: omissibleKeys(family),
    byPosition: typing.style.byPosition,
  };
  const conventions = { alias: aliasGenerator(config, typing), ...keys };
  const body = root ? readType(root, typing) : readFields(fields, typing, conventions);
  const setting = config.get("extra");
  const extra = setting && (textOf(follow(setting, typing)) ?? wordOf(setting));
  const docstrings = config.get("use_attribute_docstrings");
  if (docstrings)
    notice(docstrings, typing, "The docstrings of attributes are left out. Put them in Field(description=…).");
  const closed: Draft = extra === "forbid" || extra === "allow" ? { additionalProperties: extra === "allow" } : {};
  return withSettings({ ...body, ...closed, ...described(term.doc, typing), title: term.name }, config, typing);
}

/** A model's fields, inherited ones first. A field that is declared again keeps its place. */
function fieldsOf(term: Class, typing: Typing): Field[] {
  const declared = lineage(term, typing.outline)
    .toReversed()
    .flatMap((base) => (base.kind === "class" ? base.fields : []));
  const fields = declared.filter(
    ({ name, type, value }) =>
      (type || isFieldCall(value)) && !/^(_|model_config$)/.test(name) && wordOf(type) !== "ClassVar",
  );
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

function omissibleKeys(family: readonly Term[]): Set<string> {
  const markOf = (type: Term | undefined): string =>
    type?.kind === "index" && /^(Annotated|ReadOnly)$/.test(wordOf(type)) ? markOf(type.items[0]) : wordOf(type);
  return new Set(
    family.flatMap((base) => {
      const total = entryOf(base, "total");
      const partial = total?.kind === "scalar" && total.value === false;
      return (base.kind === "class" ? base.fields : []).flatMap(({ name, type }) =>
        (partial ? markOf(type) !== "Required" : markOf(type) === "NotRequired") ? name : [],
      );
    }),
  );
}

function configOf(family: readonly Term[], typing: Typing): Settings {
  const sources = family.toReversed().flatMap((base) => {
    const config = base.kind === "class" ? base.fields.find(({ name }) => name === "model_config")?.value : undefined;
    const own = config && follow(config, typing);
    if (own?.kind === "call" && wordOf(own) !== "ConfigDict")
      throw unknowable(own, typing, "Write it out as ConfigDict(…).");
    return base.kind === "class" ? [...(own ? [own] : []), base] : [];
  });
  return new Map(sources.flatMap((source) => [...keywordsOf(source, typing)]));
}

function aliasGenerator(config: Settings, typing: Typing): ((name: string) => string) | undefined {
  const generator = config.get("alias_generator");
  if (!generator) return undefined;
  if (wordOf(generator) !== "to_camel")
    throw unknowable(generator, typing, "Give each field its alias with Field(alias=…).");
  return (name) => name.replace(/(?<=[^_])_([a-z\d])/g, (_, first: string) => first.toUpperCase());
}

function readEnum(term: Class, typing: Typing): Draft {
  const values = Array.from(classConstants(term, typing).values(), (member) => member());
  return { enum: values, ...sharedType(values) };
}
