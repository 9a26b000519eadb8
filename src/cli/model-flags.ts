import { existsSync } from "node:fs";
import path from "node:path";
import type { SuiteDraft } from "../suite/schema";

/** The `model` of a new suite, from `--model` and `--base-url`. */
export function modelFor(name: string | undefined, baseUrl: string | undefined): SuiteDraft["model"] {
  if (baseUrl !== undefined) return { name, baseUrl };
  return name?.endsWith(".gguf") && existsSync(name) ? { provider: "local", path: path.resolve(name) } : name;
}
