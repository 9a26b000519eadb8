import { createHash } from "node:crypto";

/** A 128-bit name for a JSON value. The cache and journals store these, so the recipe must not change. */
export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}
