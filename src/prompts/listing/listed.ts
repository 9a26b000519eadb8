import type { Found } from "../found";
import { listTools } from "../schemas";
import { MODULE, type ModuleSummary, readModule } from "./module";
import { mayHoldPrompts } from "./prefilter";
import { SENDING_KEY } from "./sending";
import { ALL_SCHEMAS, sentNames } from "./sent-names";

/** Java's and C#'s descriptions are only found beside a library that talks to models. */
const ANNOTATED = /\.(?:java|csx?)$/i;
const API_DESCRIPTION = /^\s{0,4}\{?["']?(?:openapi|swagger|asyncapi)["']?\s*:\s*["']?\d/m;
const UNDER_SENDING_KEY = new RegExp(`(?:^|\\.)(?:${SENDING_KEY.source})(?:$|[.~])`, "i");

/**
 * The texts of a file that get a lens and are listed: its prompts, its tools, and the schemas that are sent to a model.
 * `sentElsewhere` gives the names that other files send, and is called only if this file leaves a schema in doubt.
 */
export async function listedAmong<T extends Found>(
  file: string,
  source: string,
  found: readonly T[],
  sentElsewhere: () => readonly string[],
): Promise<T[]> {
  const named = found.filter(({ kind }) => kind !== "other");
  // A folder's listing does not parse a file without a sign, and the lenses must agree with it.
  const texts = named.length === 0 || mayHoldPrompts(file, source) ? named : named.filter(({ schema }) => schema);
  let unsent = texts.filter(({ schema }) => schema !== undefined);
  if (unsent.length === 0 || ANNOTATED.test(file)) return texts;
  if (MODULE.test(file) || !API_DESCRIPTION.test(source)) {
    const module = MODULE.test(file) ? readModule(file, source) : undefined;
    unsent = withoutSent(unsent, module, []);
    const tools = unsent.length > 0 ? await listTools(file, source) : [];
    unsent = unsent.filter(({ schema = "" }) => !tools.includes(schema));
    if (unsent.length > 0) unsent = withoutSent(unsent, module, sentElsewhere());
  }
  const hidden = new Set(unsent);
  return texts.filter((text) => !hidden.has(text));
}

function withoutSent<T extends Found>(
  descriptions: T[],
  module: ModuleSummary | undefined,
  others: readonly string[],
): T[] {
  const reached = module && sentNames(new Map([["", { ...module, sent: [...module.sent, ...others] }]])).get("");
  const names = reached ?? new Set(others);
  if (names.has(ALL_SCHEMAS)) return [];
  return descriptions.filter(({ schema = "", slot }) => {
    if (UNDER_SENDING_KEY.test(schema) || schema.split(/[.~]/).some((word) => names.has(word))) return false;
    return !module?.spans.some(({ start, end }) => start <= slot.start && slot.start < end);
  });
}
