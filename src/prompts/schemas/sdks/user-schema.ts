import { isJsonSchema } from "../json-schema";
import { recordKind } from "../pydantic/descriptions";
import {
  addNotice,
  codeOf,
  constant,
  descriptionKeyword,
  follow,
  type MarkedSchema,
  membersOf,
  notStaticProblem,
  problemAt,
  type SchemaContext,
} from "../reading";
import { lastNameOf, type SchemaExpr, textOf } from "../syntax/tree";
import { DECORATORS, PARAMETERS, unconverted } from "../tools";
import { isOnlyFields, isZod, isZodShape } from "../zod/descriptions";

/** A schema or a tool as the user wrote it, before an SDK turns it into JSON. */
export interface UserSchema {
  /**
   * `json` is a literal JSON Schema, or the result of a converter that the user calls. `type` is any other Python type.
   */
  form: "model" | "typed-dict" | "dataclass" | "function" | "type" | "zod" | "json";
  body: SchemaExpr;
  /** The function that turns `body` into JSON Schema, where the user calls one. */
  converter?: string;
  /** What wraps the body: an SDK's decorator or function, or a literal definition in the API's own form. */
  holder?: "sdk" | "literal";
  /** The holder's arguments or keys. */
  settings: ReadonlyMap<string, SchemaExpr>;
  /** The way of sending a response schema that the holder selects, as Pydantic AI's `NativeOutput` does. */
  method?: string;
  /** The Python function that the tool runs. */
  code?: SchemaExpr;
  context: SchemaContext;
}

const HOLDERS =
  /^(\w*[tT]ool|tool_plain|from_function|FunctionDeclaration|zod\w*(Function|Format)|(Tool|Native|Prompted)Output|AgentOutputSchema|object)$/;

export function userSchemaOf(reference: SchemaExpr, context: SchemaContext): UserSchema {
  const expr = follow(reference, context);
  const decorator =
    expr.kind === "function" ? expr.decorators.find((each) => DECORATORS.test(lastNameOf(each))) : undefined;
  if (decorator) return held(expr, "sdk", settingsOfCall(decorator, context), [expr], context);
  if (expr.kind === "call" && HOLDERS.test(lastNameOf(expr)) && !isZod(expr, context.tree))
    return {
      ...held(expr, "sdk", settingsOfCall(expr, context), expr.items, context),
      method: /^(Native|Prompted)Output$/.exec(lastNameOf(expr))?.[1]?.toLowerCase(),
    };
  if (expr.kind === "map" && !isJsonSchema(expr) && !isOnlyFields(expr, context.tree)) {
    const outer = membersOf(expr, context);
    const inner = outer.get("function") ?? outer.get("json_schema");
    const settings = inner ? membersOf(inner, context) : outer;
    if (settings.has("name") || PARAMETERS.some((key) => settings.has(key)))
      return held(expr, "literal", settings, [], context);
  }
  return { ...bodyOf(expr, context), settings: new Map(), context };
}

/** A call's keyword arguments or its object of options. A text among its other arguments is a name. */
function settingsOfCall(call: SchemaExpr, context: SchemaContext): Map<string, SchemaExpr> {
  if (call.kind !== "call") return new Map();
  const given = call.items.map((item) => follow(item, context));
  const maps = [{ ...call, kind: "map" } as const, ...given.filter(({ kind }) => kind === "map")];
  const name = given.find(({ kind }) => kind === "text");
  return new Map([...(name ? [["name", name] as const] : []), ...maps.flatMap((map) => [...membersOf(map, context)])]);
}

function held(
  whole: SchemaExpr,
  holder: UserSchema["holder"],
  settings: Map<string, SchemaExpr>,
  operands: readonly SchemaExpr[],
  context: SchemaContext,
): UserSchema {
  const named = (keys: readonly string[]): SchemaExpr[] => keys.flatMap((key) => settings.get(key) ?? []);
  const others = [...named(["func", "function", "coroutine", "model"]), ...operands].map((each) =>
    follow(each, context),
  );
  const [first] = others.filter(({ kind }) => !/^(text|scalar|map|other|thunk)$/.test(kind));
  const [body = first] = named(PARAMETERS);
  const code = first?.kind === "function" ? first : undefined;
  if (body) return { ...bodyOf(body, context), holder, settings, code, context };
  if (holder === "sdk") throw notStaticProblem(whole, context, "Give it a schema of its parameters.");
  addNotice(whole, context, "This tool states no parameters, and is sent with an empty object of them.");
  return { form: "json", body: { ...whole, kind: "map", entries: [] }, holder, settings, context };
}

function bodyOf(reference: SchemaExpr, context: SchemaContext): Pick<UserSchema, "form" | "body" | "converter"> {
  const { tree } = context;
  const whole = follow(reference, context);
  const body = follow(unconverted(whole), context);
  if (body !== whole && whole.kind === "call") {
    if (whole.items.length > 1 || whole.entries.length > 0)
      addNotice(whole, context, `The options of ${codeOf(whole, context)} are not applied to the schema.`);
    if (lastNameOf(whole) !== "zodSchema") return { form: "json", body, converter: lastNameOf(whole) };
  }
  if (body.kind === "class") return { form: recordKind(body, tree) ?? "model", body };
  if (body.kind === "function") return { form: "function", body };
  if (isZod(body, tree) || isZodShape(body, tree)) return { form: "zod", body };
  if (body.kind === "map") return { form: "json", body };
  if (body.kind === "index" || /^(int|float|bool)$/.test(lastNameOf(body))) return { form: "type", body };
  throw notStaticProblem(body, context, "Define the schema in a file of this project, with its values written out.");
}

/** The value of one of the holder's settings. Throws if only running the file would tell. */
export function setting({ settings, context }: UserSchema, ...keys: string[]): ReturnType<typeof constant> | undefined {
  const expr = keys.map((key) => settings.get(key)).find(Boolean);
  return expr && (constant(expr, context) ?? undefined);
}

/** The description that the holder gives, if any. */
export function givenDescription({ settings, context }: UserSchema): MarkedSchema | undefined {
  const about = descriptionKeyword(settings.get("description_override") ?? settings.get("description"), context);
  return about.description === undefined ? undefined : about;
}

/** The name that the call gives, or else that of the function or the class. */
export function nameOf({ code, body, context }: UserSchema, given: string | undefined): string {
  const own = code ?? body;
  const name = given ?? (own.kind === "function" || own.kind === "class" ? own.name : undefined);
  if (name === undefined) throw problemAt(body, context, "This has no name that Burnish can read. Write its name out.");
  return name;
}

export function isJsonMode({ body, form, context }: UserSchema): boolean {
  const type = form === "json" && body.kind === "map" ? membersOf(body, context).get("type") : undefined;
  return textOf(type) === "json_object";
}
