import type { Json, JsonObject } from "../base/json";
import type { Location } from "../base/problem";

/** One row of a data file, as it was read. */
export interface Row {
  values: JsonObject;
  location: Location;
}

/** Variables for one run of the prompt, and perhaps an expected answer. */
export interface Case {
  /** Its position among all the suite's cases, from 0. */
  id: number;
  values: JsonObject;
  /** What the model is shown of the case, as one text. Cases with the same input are duplicates. */
  input: string;
  expected: Json | undefined;
  location: Location;
}

export type Side = "train" | "validation" | "test";

/** A case that carries its side in its type, so that a held-out one cannot be passed to a strategy. */
export type CaseOn<S extends Side> = Case & { side: S };
export type SearchCase = CaseOn<"train" | "validation">;

export type Split = { [S in Side]: CaseOn<S>[] };
