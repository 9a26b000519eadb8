import {
  addNotice,
  classConstants,
  descriptionKeyword,
  follow,
  type MarkedSchema,
  notStaticProblem,
  problemAt,
  type SchemaContext,
} from "../reading";
import { type DeclaredField, entryOf, lastNameOf, type SchemaExpr, type SchemaExprOf, textOf } from "../syntax/tree";
import {
  ENUM_BASES,
  inherits,
  isFieldCall,
  isModel,
  lineage,
  MODEL_BASES,
  type PythonClass,
  recordKind,
} from "./descriptions";
import { readFields } from "./fields";
import { type FieldSettings, keywordsOf, withSettings } from "./settings";
import { type AnnotationStyle, literalValues, readType, sharedType, type TypeContext, unwrap } from "./types";

/** Parameters that a tool library fills itself, and hides from the model. */
const INJECTED = /^(Context|RunContext|RunContextWrapper|ToolContext|ToolRuntime|RunnableConfig|Injected\w+)$/;

/** What `model_json_schema()` gives for a model, or for the model that a function's parameters make. */
export function readPydantic(
  root: PythonClass | SchemaExprOf<"function">,
  context: SchemaContext,
  style: AnnotationStyle = {},
): MarkedSchema {
  const definitions = new Map<string, { expr: PythonClass; schema: MarkedSchema }>();
  const typeContext: TypeContext = {
    ...context,
    style,
    refer: (expr) => {
      const known = definitions.get(expr.name);
      if (known && known.expr !== expr)
        throw problemAt(expr, context, `Two classes in this schema are called ${expr.name}. Rename one.`);
      if (!known) {
        // The class is registered before it is read, as it may refer to itself.
        const entry = { expr, schema: {} };
        definitions.set(expr.name, entry);
        entry.schema = readClass(expr, typeContext);
      }
      return { $ref: `#/$defs/${expr.name}` };
    },
    tags: (expr, name) => {
      const type = fieldsOf(expr, typeContext).find((field) => field.name === name)?.type;
      return type ? literalValues(unwrap(type, typeContext).type, typeContext) : [];
    },
  };
  const schema = root.kind === "class" ? readClass(root, typeContext) : readParameters(root, typeContext);
  if (definitions.size === 0) return schema;
  const $defs = Object.fromEntries(Array.from(definitions, ([name, definition]) => [name, definition.schema]));
  return {
    $defs,
    ...(root.kind === "class" && definitions.get(root.name)?.expr === root ? typeContext.refer(root) : schema),
  };
}

function readParameters(expr: SchemaExprOf<"function">, typeContext: TypeContext): MarkedSchema {
  return {
    ...readFields(parametersOf(expr, typeContext), typeContext, { bareTexts: typeContext.style.bareTexts }),
    title: expr.name,
  };
}

/** The parameters that the language model must fill. */
export function parametersOf(expr: SchemaExprOf<"function">, context: SchemaContext): DeclaredField[] {
  return expr.fields.filter(({ name, type }) => {
    const parts = type && unwrap(type, context);
    const options =
      parts?.type.kind === "union" || (parts?.type.kind === "index" && lastNameOf(parts.type) === "Optional");
    const types = parts
      ? [...(options && "items" in parts.type ? parts.type.items : [parts.type]), ...parts.annotations]
      : [];
    return !/^(self|cls|run_manager)$/.test(name) && !types.some((each) => INJECTED.test(lastNameOf(each)));
  });
}

function readClass(expr: PythonClass, outer: TypeContext): MarkedSchema {
  const typeContext = { ...outer, self: expr };
  const { tree } = typeContext;
  if (inherits(expr, ENUM_BASES, tree))
    return { ...readEnum(expr, typeContext), ...descriptionKeyword(expr.doc, typeContext), title: expr.name };
  if (!isModel(expr, tree) && !recordKind(expr, tree)) {
    throw problemAt(
      expr,
      typeContext,
      `${expr.name} is not a Pydantic model, dataclass, TypedDict or enum, as far as this file shows. Derive it from BaseModel here.`,
    );
  }
  const family = lineage(expr, tree);
  const foreign = family.find(
    (base) =>
      base.kind !== "class" && !MODEL_BASES.test(lastNameOf(base)) && !/^(ABC|TypedDict)$/.test(lastNameOf(base)),
  );
  if (foreign)
    throw notStaticProblem(
      foreign,
      typeContext,
      `Define that base in this file, or write its fields into ${expr.name}.`,
    );

  const fields = fieldsOf(expr, typeContext);
  if (inherits(expr, /^Signature$/, tree)) {
    addNotice(
      expr,
      typeContext,
      "A DSPy signature is read as the schema of its outputs, which is not how DSPy itself sends it.",
    );
    return {
      ...readFields(
        fields.filter(({ value }) => lastNameOf(value) !== "InputField"),
        typeContext,
        {},
      ),
      title: expr.name,
    };
  }
  const config = configOf(family, typeContext);
  const base = family.find((candidate) => lastNameOf(candidate) === "RootModel");
  const root =
    base && (fields.find(({ name }) => name === "root")?.type ?? (base.kind === "index" ? base.items[0] : base));
  const keys = recordKind(expr, tree) === "typed-dict" && {
    omissible: omissibleKeys(family),
    byPosition: typeContext.style.byPosition,
  };
  const conventions = { alias: aliasGenerator(config, typeContext), ...keys };
  const body = root ? readType(root, typeContext) : readFields(fields, typeContext, conventions);
  const setting = config.get("extra");
  const extra = setting && (textOf(follow(setting, typeContext)) ?? lastNameOf(setting));
  const docstrings = config.get("use_attribute_docstrings");
  if (docstrings)
    addNotice(docstrings, typeContext, "The docstrings of attributes are left out. Put them in Field(description=…).");
  const closed: MarkedSchema =
    extra === "forbid" || extra === "allow" ? { additionalProperties: extra === "allow" } : {};
  return withSettings(
    { ...body, ...closed, ...descriptionKeyword(expr.doc, typeContext), title: expr.name },
    config,
    typeContext,
  );
}

/** A model's fields, inherited ones first. A field that is declared again keeps its place. */
function fieldsOf(expr: PythonClass, typeContext: TypeContext): DeclaredField[] {
  const declared = lineage(expr, typeContext.tree)
    .toReversed()
    .flatMap((base) => (base.kind === "class" ? base.fields : []));
  const fields = declared.filter(
    ({ name, type, value }) =>
      (type || isFieldCall(value)) && !/^(_|model_config$)/.test(name) && lastNameOf(type) !== "ClassVar",
  );
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}

function omissibleKeys(family: readonly SchemaExpr[]): Set<string> {
  const markOf = (type: SchemaExpr | undefined): string =>
    type?.kind === "index" && /^(Annotated|ReadOnly)$/.test(lastNameOf(type))
      ? markOf(type.items[0])
      : lastNameOf(type);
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

function configOf(family: readonly SchemaExpr[], typeContext: TypeContext): FieldSettings {
  const sources = family.toReversed().flatMap((base) => {
    const config = base.kind === "class" ? base.fields.find(({ name }) => name === "model_config")?.value : undefined;
    const own = config && follow(config, typeContext);
    if (own?.kind === "call" && lastNameOf(own) !== "ConfigDict")
      throw notStaticProblem(own, typeContext, "Write it out as ConfigDict(…).");
    return base.kind === "class" ? [...(own ? [own] : []), base] : [];
  });
  return new Map(sources.flatMap((source) => [...keywordsOf(source, typeContext)]));
}

function aliasGenerator(config: FieldSettings, typeContext: TypeContext): ((name: string) => string) | undefined {
  const generator = config.get("alias_generator");
  if (!generator) return undefined;
  if (lastNameOf(generator) !== "to_camel")
    throw notStaticProblem(generator, typeContext, "Give each field its alias with Field(alias=…).");
  return (name) => name.replace(/(?<=[^_])_([a-z\d])/g, (_, first: string) => first.toUpperCase());
}

function readEnum(expr: PythonClass, typeContext: TypeContext): MarkedSchema {
  const values = Array.from(classConstants(expr, typeContext).values(), (member) => member());
  return { enum: values, ...sharedType(values) };
}
