import * as z3 from "zod/v3";
import { FACTORIES, type ZodAdapter, type ZodFactory } from "./allowlist";
import { writeVersion3, type Zod3Options } from "./write-version3";

/** Zod 3's functions go by the same names as zod 4's, and take as many operands. */
const FACTORIES_3: ReadonlyMap<string, ZodFactory> = new Map([
  ...Array.from(FACTORIES, ([name, [, operands]]): [string, ZodFactory] => [name, [Reflect.get(z3, name), operands]]),
  ...(["string", "number", "boolean", "date"] as const).map((name): [string, ZodFactory] => [
    `coerce.${name}`,
    [z3.coerce[name], 0],
  ]),
  ["date", [z3.date, 0]],
]);

export function zod3(options: Zod3Options): ZodAdapter {
  return {
    factories: FACTORIES_3,
    isSchema: (value) => value instanceof z3.ZodType,
    // A refinement wraps its schema, which changes how a nullable or a union around it is written.
    standIn: (schema, method) => {
      if (schema instanceof z3.ZodString && /^(trim|to\w+Case)$/.test(method)) return schema.trim();
      return schema instanceof z3.ZodType ? schema.refine(() => true) : schema;
    },
    write: (schema) => (schema instanceof z3.ZodType ? writeVersion3(schema, options) : undefined),
  };
}
