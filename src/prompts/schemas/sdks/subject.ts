import { isJsonSchema } from "../json-schema";
import { recordKind } from "../pydantic/descriptions";
import {
  codeOf,
  constant,
  type Draft,
  described,
  follow,
  membersOf,
  notice,
  type Reading,
  refusal,
  unknowable,
} from "../reading";
import { type Term, textOf, wordOf } from "../term";
import { DECORATORS, PARAMETERS, unconverted } from "../tools";
import { isOnlyFields, isZod, isZodShape } from "../zod/descriptions";

/** A schema or a tool as the user wrote it, before an SDK turns it into JSON. */
export interface Subject {
  /** `json` is written out, or made by a converter that the user calls. `type` is any other Python type. */
  form: "model" | "typed-dict" | "dataclass" | "function" | "type" | "zod" | "json";
  body: Term;
  /** The function that turns `body` into JSON Schema, where the user calls one. */
  converter?: string;
  /** What holds the body: an SDK's decorator or function, or a definition in the API's own form. */
  holder?: "sdk" | "literal";
  /** The holder's arguments or keys. */
  settings: ReadonlyMap<string, Term>;
  /** How the holder has a response schema sent, as Pydantic AI's `NativeOutput` does. */
  method?: string;
  /** The Python function that the tool runs. */
  code?: Term;
  reading: Reading;
}

const HOLDERS =
  /^(\w*[tT]ool|tool_plain|from_function|zod\w*(Function|Format)|(Tool|Native|Prompted)Output|AgentOutputSchema|object)$/;

export function subjectOf(reference: Term, reading: Reading): Subject {
  const term = follow(reference, reading);
  const decorator =
    term.kind === "function" ? term.decorators.find((each) => DECORATORS.test(wordOf(each))) : undefined;
  if (decorator) return held(term, "sdk", settingsOfCall(decorator, reading), [term], reading);
  if (term.kind === "call" && HOLDERS.test(wordOf(term)) && !isZod(term, reading.outline))
    return {
      ...held(term, "sdk", settingsOfCall(term, reading), term.items, reading),
      method: /^(Native|Prompted)Output$/.exec(wordOf(term))?.[1]?.toLowerCase(),
    };
  if (term.kind === "map" && !isJsonSchema(term) && !isOnlyFields(term, reading.outline)) {
    const outer = membersOf(term, reading);
    const inner = outer.get("function") ?? outer.get("json_schema");
    const settings = inner ? membersOf(inner, reading) : outer;
    if (settings.has("name") || PARAMETERS.some((key) => settings.has(key)))
      return held(term, "literal", settings, [], reading);
  }
  return { ...bodyOf(term, reading), settings: new Map(), reading };
}

/** A call's keyword arguments or its object of options. A text among its other arguments is a name. */
function settingsOfCall(call: Term, reading: Reading): Map<string, Term> {
  if (call.kind !== "call") return new Map();
  const given = call.items.map((item) => follow(item, reading));
  const maps = [{ ...call, kind: "map" } as const, ...given.filter(({ kind }) => kind === "map")];
  const name = given.find(({ kind }) => kind === "text");
  return new Map([...(name ? [["name", name] as const] : []), ...maps.flatMap((map) => [...membersOf(map, reading)])]);
}

function held(
  whole: Term,
  holder: Subject["holder"],
  settings: Map<string, Term>,
  operands: readonly Term[],
  reading: Reading,
): Subject {
  const named = (keys: readonly string[]): Term[] => keys.flatMap((key) => settings.get(key) ?? []);
  const others = [...named(["func", "function", "coroutine", "model"]), ...operands].map((each) =>
    follow(each, reading),
  );
  const [first] = others.filter(({ kind }) => !/^(text|scalar|map|other|thunk)$/.test(kind));
  const [body = first] = named(PARAMETERS);
  const code = first?.kind === "function" ? first : undefined;
  if (body) return { ...bodyOf(body, reading), holder, settings, code, reading };
  if (holder === "sdk") throw unknowable(whole, reading, "Give it a schema of its parameters.");
  notice(whole, reading, "This tool states no parameters, and is sent with an empty object of them.");
  return { form: "json", body: { ...whole, kind: "map", entries: [] }, holder, settings, reading };
}

function bodyOf(reference: Term, reading: Reading): Pick<Subject, "form" | "body" | "converter"> {
  const { outline } = reading;
  const whole = follow(reference, reading);
  const body = follow(unconverted(whole), reading);
  if (body !== whole && whole.kind === "call") {
    if (whole.items.length > 1 || whole.entries.length > 0)
      notice(whole, reading, `The options of ${codeOf(whole, reading)} are not applied to the schema.`);
    if (wordOf(whole) !== "zodSchema") return { form: "json", body, converter: wordOf(whole) };
  }
  if (body.kind === "class") return { form: recordKind(body, outline) ?? "model", body };
  if (body.kind === "function") return { form: "function", body };
  if (isZod(body, outline) || isZodShape(body, outline)) return { form: "zod", body };
  if (body.kind === "map") return { form: "json", body };
  if (body.kind === "index" || /^(int|float|bool)$/.test(wordOf(body))) return { form: "type", body };
  throw unknowable(body, reading, "Define the schema in a file of this project, with its values written out.");
}

/** The value of one of the holder's settings. Throws if only running the file would tell. */
export function setting({ settings, reading }: Subject, ...keys: string[]): ReturnType<typeof constant> | undefined {
  const term = keys.map((key) => settings.get(key)).find(Boolean);
  return term && (constant(term, reading) ?? undefined);
}

/** The description that the holder gives, if any. */
export function givenDescription({ settings, reading }: Subject): Draft | undefined {
  const about = described(settings.get("description_override") ?? settings.get("description"), reading);
  return about.description === undefined ? undefined : about;
}

/** The name that the call gives, or else that of the function or the class. */
export function nameOf({ code, body, reading }: Subject, given: string | undefined): string {
  const own = code ?? body;
  const name = given ?? (own.kind === "function" || own.kind === "class" ? own.name : undefined);
  if (name === undefined) throw refusal(body, reading, "This has no name that Burnish can read. Write its name out.");
  return name;
}

export function isJsonMode({ body, form, reading }: Subject): boolean {
  const type = form === "json" && body.kind === "map" ? membersOf(body, reading).get("type") : undefined;
  return textOf(type) === "json_object";
}
