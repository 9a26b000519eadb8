import * as z from "zod";

/** One of zod's functions, with how many of its arguments make the schema. The rest are options and error messages. */
export type ZodFactory = [make: unknown, operands: number];

/** The only functions of zod that the user's source can make Burnish call. */
export const FACTORIES: ReadonlyMap<string, ZodFactory> = new Map([
  ...taking(0, { string: z.string, number: z.number, boolean: z.boolean, null: z.null, int: z.int, int32: z.int32 }),
  ...taking(0, {
    any: z.any,
    unknown: z.unknown,
    never: z.never,
    json: z.json,
    float32: z.float32,
    float64: z.float64,
  }),
  ...taking(0, { email: z.email, url: z.url, httpUrl: z.httpUrl, uuid: z.uuid, uuidv4: z.uuidv4, guid: z.guid }),
  ...taking(0, { ipv4: z.ipv4, ipv6: z.ipv6, base64: z.base64, cuid2: z.cuid2, ulid: z.ulid, e164: z.e164 }),
  ...taking(0, { "iso.date": z.iso.date, "iso.time": z.iso.time, "iso.datetime": z.iso.datetime }),
  ...taking(0, { "iso.duration": z.iso.duration }),
  ...taking(0, { "coerce.string": z.string, "coerce.number": z.number, "coerce.boolean": z.boolean }),
  ...taking(1, { object: z.object, strictObject: z.strictObject, looseObject: z.looseObject, array: z.array }),
  ...taking(1, { enum: z.enum, nativeEnum: z.enum, literal: z.literal, union: z.union, lazy: z.lazy, keyof: z.keyof }),
  ...taking(1, { optional: z.optional, nullable: z.nullable, nullish: z.nullish }),
  ...taking(2, { discriminatedUnion: z.discriminatedUnion, intersection: z.intersection, tuple: z.tuple }),
  ...taking(2, { record, partialRecord: z.partialRecord }),
]);

/** A schema of either major version. */
export interface ZodSchema {
  describe(description: string): ZodSchema;
  meta?(keywords: Record<string, unknown>): ZodSchema;
}

/** A major version of zod, and a way to write its schemas as JSON Schema. */
export interface ZodAdapter {
  factories: ReadonlyMap<string, ZodFactory>;
  isSchema(value: unknown): value is ZodSchema;
  /** Replaces a method that would run the user's code, if that method affects the JSON Schema. */
  standIn?(schema: ZodSchema, method: string): ZodSchema;
  write(schema: ZodSchema): unknown;
}

export function zod4(write: (schema: z.ZodType) => unknown): ZodAdapter {
  return {
    factories: FACTORIES,
    isSchema: (value) => value instanceof z.ZodType,
    write: (schema) => (schema instanceof z.ZodType ? write(schema) : undefined),
  };
}

export interface ZodMethod {
  operands: number;
  /** The method does not change the schema's shape, so it can be left out. */
  refines: boolean;
}

/** The only methods of a schema that the user's source can make Burnish call. */
export const METHODS: ReadonlyMap<string, ZodMethod> = new Map([
  ...methods("optional nullable nullish nonoptional array unwrap keyof strict strip passthrough loose int", 0, false),
  ...methods("extend safeExtend merge pick omit partial required catchall or and rest pipe extract exclude", 1, false),
  ...methods("positive negative nonnegative nonpositive finite safe nonempty readonly lowercase uppercase", 0, true),
  ...methods(
    "email url uuid guid cuid cuid2 ulid nanoid emoji base64 jwt ip cidr date time datetime duration",
    0,
    true,
  ),
  ...methods("min max length gt gte lt lte multipleOf step regex includes startsWith endsWith", 1, true),
  ...methods("default prefault catch", 1, true),
]);

/** Methods that leave no trace in JSON Schema. */
export const INVISIBLE: RegExp = /^(refine|superRefine|overwrite|brand|trim|toLowerCase|toUpperCase|normalize)$/;

/** Options that do show in JSON Schema. */
export const OPTIONS: RegExp = /^(offset|local|precision|version)$/;

function taking(operands: number, factories: Record<string, unknown>): [string, ZodFactory][] {
  return Object.entries(factories).map(([name, make]) => [name, [make, operands]]);
}

function methods(names: string, operands: number, refines: boolean): [string, ZodMethod][] {
  return names.split(" ").map((name) => [name, { operands, refines }]);
}

/** Zod 3 allows `z.record(value)`, with no schema for the keys. */
function record(first: z.ZodString, second: unknown): z.ZodType {
  return second instanceof z.ZodType ? z.record(first, second) : z.record(z.string(), first);
}
