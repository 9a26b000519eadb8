import type { JsonObject } from "../../base/json";
import { Problem, suggest } from "../../base/problem";
import type { Found } from "../found";
import { type Definition, definitionsIn, usedByOthers } from "./definitions";
import { descriptionsOf } from "./descriptions";
import { readJsonSchema } from "./json-schema";
import { readPydantic } from "./pydantic/models";
import {
  assertUnchanged,
  type Draft,
  described,
  finish,
  follow,
  notice,
  type Pointer,
  type Reading,
  startReading,
  unknowable,
} from "./reading";
import { type Outline, type Term, textOf } from "./term";
import { unconverted } from "./tools";
import { isZod, isZodShape } from "./zod/descriptions";
import { readZod } from "./zod/read";

export interface Schema {
  name: string;
  /** What the schema's own library would make of it. For a tool: its parameters, with its description at the root. */
  json: JsonObject;
  /** Each pointer is a key path in `json` that ends in `"description"`. */
  descriptions: { found: Found; pointers: Pointer[] }[];
  /** What `json` lacks because only running the file would tell. Each names its file and line. */
  notices: string[];
}

export function schemaIn(file: string, outline: Outline | undefined, name: string | undefined): Schema {
  const definitions = outline ? definitionsIn(outline) : [];
  if (!outline || definitions.every(({ role }) => role === "piece")) {
    throw new Problem(
      "No schema or tool is defined here. Name a file with a zod schema, a Pydantic model, a JSON Schema or a tool, and check its syntax.",
      { file },
    );
  }
  const definition = choose(definitions, name, outline);
  const reading = startReading(outline);
  assertUnchanged(definition.name, definition.term, reading);
  const { body, description, role } = definition;
  const draft = body ? readBody(body, reading) : noParameters();
  const own = role === "tool" ? described(description, reading) : {};

  const named = new Map(descriptionsOf(definitions, outline).map((found) => [found.slot, found]));
  const pointers = new Map<Found, Pointer[]>();
  const json = finish({ ...draft, ...own }, (origin, pointer) => {
    const found = origin.slot && named.get(origin.slot);
    if (found) pointers.set(found, [...(pointers.get(found) ?? []), pointer]);
    else notice(origin, reading, "This description is sent as it is, and not optimized. Write it inside its schema.");
  });
  const descriptions = Array.from(pointers, ([found, places]) => ({ found, pointers: places }));
  descriptions.sort((a, b) => a.found.slot.start - b.found.slot.start);
  return { name: definition.name, json, descriptions, notices: [...reading.notices] };
}

function choose(definitions: readonly Definition[], name: string | undefined, outline: Outline): Definition {
  const whole = definitions.filter(({ role }) => role !== "piece");
  const used = name === undefined && whole.length > 1 ? usedByOthers(definitions, outline) : undefined;
  const [only, other] = whole.filter((definition) =>
    name === undefined ? !used?.has(definition) : definition.name === name,
  );
  if (only && !other) return only;
  const names = whole.map((definition) => definition.name);
  throw new Problem(
    name === undefined
      ? `This file has several schemas. Add # and one of these names to its path: ${names.join(", ")}.`
      : `No schema or tool is named "${name}". ${suggest(name, names)}`,
    { file: outline.file },
  );
}

function readBody(body: Term, reading: Reading): Draft {
  const { outline } = reading;
  const term = follow(unconverted(follow(body, reading)), reading);
  if (term.kind === "function" && term.doc && /^\s*(Args:|Parameters\s*$|:param )/m.test(textOf(term.doc) ?? "")) {
    const message = "The whole docstring is the tool's description. Its lines on parameters are not moved to them.";
    notice(term.doc, reading, message);
  }
  if (term.kind === "class" || term.kind === "function") return readPydantic(term, reading, { bareTexts: true });
  if (isZod(term, outline) || isZodShape(term, outline)) return readZod(term, reading);
  if (term.kind !== "map")
    throw unknowable(term, reading, "Define the schema in this file, or name the file that does.");
  return term.entries.length > 0 ? readJsonSchema(term, reading) : noParameters();
}

function noParameters(): Draft {
  return { type: "object", properties: {} };
}
