import { fieldSpot, innerSpot, type Note, type Spot } from "../spot";
import { childrenOf, entryOf, type Outline, resolve, type Term, type TermOf, wordOf } from "../term";

export type Class = TermOf<"class">;

export const MODEL_BASES: RegExp = /^(BaseModel|RootModel|SQLModel|OpenAISchema|Signature)$/;
export const ENUM_BASES: RegExp = /^(Str|Int)?Enum$/;

/** Whether a term is a call of Pydantic's `Field`, or of one of DSPy's. */
export function isFieldCall(term: Term | undefined): term is TermOf<"call"> {
  return term?.kind === "call" && /^(Input|Output)?Field$/.test(wordOf(term));
}

/** The classes of the file that a class inherits from, with the class itself first. Other bases come as they are named. */
export function lineage(term: Term, outline: Outline, seen: Set<Term> = new Set()): Term[] {
  const found = resolve(term, outline);
  if (seen.has(found)) return [];
  seen.add(found);
  return [found, ...(found.kind === "class" ? found.bases.flatMap((base) => lineage(base, outline, seen)) : [])];
}

export function inherits(term: Term, bases: RegExp, outline: Outline): boolean {
  return lineage(term, outline).some((base) => bases.test(wordOf(base)));
}

export function isModel(term: Class, outline: Outline): boolean {
  if (inherits(term, /^BaseSettings$/, outline)) return false;
  if (inherits(term, MODEL_BASES, outline)) return true;
  // A class with an imported base shows itself by its fields.
  const fields = term.fields.flatMap(({ type, value }) => (type ? [value, ...childrenOf(type)] : []));
  return term.bases.length > 0 && fields.some(isFieldCall);
}

/** The classes beside its models that Pydantic makes an object of. */
export function recordKind(term: Class, outline: Outline): "typed-dict" | "dataclass" | undefined {
  if (inherits(term, /^TypedDict$/, outline)) return "typed-dict";
  return term.decorators.some((decorator) => wordOf(decorator) === "dataclass") ? "dataclass" : undefined;
}

/** Notes the descriptions of a model's fields, or of a function's parameters. */
export function noteDeclaration(term: Class | TermOf<"function">, spot: Spot, note: Note): void {
  for (const { name, type, value } of term.fields) {
    for (const part of [type, value]) if (part) noteType(part, fieldSpot(spot, name), note, term.kind === "function");
  }
}

/** `bareTexts`: tool libraries take `Annotated[str, "text"]` for a description, which Pydantic ignores. */
export function noteType(term: Term, spot: Spot, note: Note, bareTexts: boolean): void {
  if (isFieldCall(term)) note(entryOf(term, "description", "desc"), spot);
  if (term.kind !== "index" && term.kind !== "union") return;
  const word = wordOf(term);
  const inner = /^(Annotated|Optional|Union|)$/.test(word)
    ? spot
    : innerSpot(spot, /dict|Mapping/i.test(word) ? "value" : "item");
  for (const [position, item] of term.items.entries()) {
    if (bareTexts && word === "Annotated" && position > 0 && item.kind === "text") note(item, spot);
    else noteType(item, inner, note, bareTexts);
  }
}
