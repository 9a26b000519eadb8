import type { Json } from "../../../../base/json";
import { withinLimits } from "./python/limits";
import { escaped, str } from "./python/print";
import { fromJson } from "./python/values";

/** What `{{ name }}` prints, for a template with only plain variables, which is filled without the engine. */
export function printed(value: Json, autoescape = false): string {
  return withinLimits(() => (autoescape ? escaped : str)(fromJson(value)));
}
