import * as z3 from "zod/v3";
import { MAKERS, type Maker, type Zod } from "./vocabulary";
import { type Writing, writeVersion3 } from "./write-version3";

/** Zod 3's functions go by the same names as zod 4's, and take as many operands. */
const MAKERS_3: ReadonlyMap<string, Maker> = new Map([
  ...Array.from(MAKERS, ([name, [, operands]]): [string, Maker] => [name, [Reflect.get(z3, name), operands]]),
  ...(["string", "number", "boolean", "date"] as const).map((name): [string, Maker] => [
    `coerce.${name}`,
    [z3.coerce[name], 0],
  ]),
  ["date", [z3.date, 0]],
]);

export function zod3(writing: Writing): Zod {
  return {
    makers: MAKERS_3,
    isSchema: (value) => value instanceof z3.ZodType,
    // A refinement wraps its schema, which changes how a nullable or a union around it is written.
    standIn: (schema, method) => {
      if (schema instanceof z3.ZodString && /^(trim|to\w+Case)$/.test(method)) return schema.trim();
      return schema instanceof z3.ZodType ? schema.refine(() => true) : schema;
    },
    write: (schema) => (schema instanceof z3.ZodType ? writeVersion3(schema, writing) : undefined),
  };
}
