import path from "node:path";
import { readTextFile } from "../../base/files/text-file";
import { isObject, type JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { foundAt, type Place, parsePlace } from "../../prompts/place";
import { listSchemas, readSchema } from "../../prompts/schemas";
import { asListed } from "../../prompts/schemas/listed";
import type { Pointer } from "../../prompts/schemas/reading";
import { existingFile } from "../cases/data";
import type { SuiteFile } from "../schema/parse";

/** The schema that a suite sends as the response format. */
export interface ResponseSchema {
  name: string;
  json: JsonObject;
  /** It is a Pydantic model or a zod schema that an SDK's `parse` takes. */
  fromCode?: boolean;
  /** A `fixed` description is not optimized. It is listed for its interpolations, which are still filled. */
  descriptions: { part: string; place: Place; pointers: Pointer[]; fixed: boolean }[];
  notices: string[];
}

/**
 * Sorts what a suite names into messages and a schema. The schema is under `schema`, or among the parts.
 * Where the parts name only some of its descriptions, the others stay as they are.
 */
export async function separateSchema(
  suite: SuiteFile,
  named: readonly [string, Place][],
): Promise<{ messages: [string, Place][]; schema?: ResponseSchema }> {
  const setting = suite.settings.schema;
  const messages: [string, Place][] = [];
  const picked: [string, Place][] = [];
  const wholes: Place[] = typeof setting === "string" ? [parsePlace(setting, path.dirname(suite.file))] : [];
  const implied: Place[] = [];
  for (const [part, place] of named) {
    const source = place.name === undefined || place.anchor ? undefined : (await readTextFile(place.file)).text;
    if (source !== undefined && (await listSchemas(place.file, source)).some(({ name }) => name === place.name)) {
      wholes.push(place);
      continue;
    }
    const owner =
      source === undefined
        ? undefined
        : await foundAt(place, source).then(
            ({ schema }) => schema,
            () => undefined,
          );
    if (source !== undefined && owner !== undefined)
      implied.push({ file: place.file, name: (await outermost(place, source)) ?? owner });
    (owner === undefined ? messages : picked).push([part, place]);
  }
  if (messages.length === 0)
    throw new Problem(
      'A schema is sent with a prompt. Add one: name the prompt here, and the schema under "schema".',
      suite.at("prompt"),
    );
  if (isObject(setting))
    return {
      messages,
      schema: { name: "response", json: setting, descriptions: [], notices: [] },
    };

  const [place, ...others] = [...wholes, ...implied];
  if (!place) return { messages };
  const other = others.find(
    ({ file, name }) => file !== place.file || (place.name !== undefined && name !== place.name),
  );
  if (other)
    throw new Problem(
      `A call has one response format, and this suite names ${place.name} and ${other.name}. Give each a suite.`,
      suite.at("prompt"),
    );
  return {
    messages,
    schema: await schemaAt(
      existingFile(suite, place.file, ["schema"]),
      place.name,
      wholes.length > 0 ? undefined : picked,
    ),
  };
}

/**
 * The name of the outermost schema that contains a description. A nested schema has a name of its own, but is sent
 * inside the outer schema.
 */
async function outermost({ file, name }: Place, source: string): Promise<string | undefined> {
  const root = await readSchema(file, source, undefined).catch(() => undefined);
  const listed = await asListed(file, source);
  return root?.descriptions.some(({ found }) => listed(found.slot)?.name === name) ? root.name : undefined;
}

async function schemaAt(
  file: string,
  name: string | undefined,
  only: [string, Place][] | undefined,
): Promise<ResponseSchema> {
  const source = (await readTextFile(file)).text;
  const schema = await readSchema(file, source, name);
  const listed = await asListed(file, source);
  const all = schema.descriptions.map(({ found: { name: part, slot }, pointers }) => ({
    part,
    place: { file, name: listed(slot)?.name ?? part },
    pointers,
    interpolates: slot.interpolations.length > 0,
  }));
  const optimized = (only ?? all.map(({ part, place }): [string, Place] => [part, place])).map(([part, place]) => {
    const { pointers = [] } = all.find((each) => each.place.name === place.name) ?? {};
    return { part, place, pointers, fixed: false };
  });
  const fixed = all.flatMap(({ interpolates, ...each }) =>
    interpolates && !optimized.some(({ place }) => place.name === each.place.name) ? { ...each, fixed: true } : [],
  );
  const descriptions = [...optimized, ...fixed];
  return { name: schema.name, json: schema.json, fromCode: schema.fromCode, descriptions, notices: schema.notices };
}
