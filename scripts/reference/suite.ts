import { modelSchema } from "../../src/providers/settings/schema";
import { suiteSchema } from "../../src/suite/schema";
import { keyTable } from "./keys";
import { page } from "./markdown";

export function suitePage(): string {
  return page("Suite keys", "the suite's schema", [
    "Every key of [a suite](../concepts.md#the-suite). Paths are relative to the suite's file, and an unknown key is an error. `a.b` is the key `b` under `a`, and `a[].b` is a key of each item in the list `a`.",
    keyTable(suiteSchema),
    "## Model keys",
    "A model is a name, or a map of these keys. [Providers](providers.md) has the defaults that depend on the provider.",
    keyTable(modelSchema),
  ]);
}
