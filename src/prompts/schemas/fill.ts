import { type JsonObject, setAt } from "../../base/json";
import type { Part, Texts } from "../part";
import type { Pointer } from "./reading";

/** A description, and where it stands in a schema. */
export interface Placed {
  part: Part;
  pointers: readonly Pointer[];
}

/** A copy of a schema with a candidate's descriptions in it, each filled with a case's values. */
export function withDescriptions(
  schema: JsonObject,
  descriptions: readonly Placed[],
  texts: Texts,
  values: JsonObject,
): JsonObject {
  const copy = structuredClone(schema);
  for (const { part, pointers } of descriptions) {
    const [filled] = part.render(texts[part.name] ?? part.text, values);
    for (const pointer of pointers) setAt(copy, pointer, filled?.content ?? "");
  }
  return copy;
}
