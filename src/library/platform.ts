import type { Platform } from "../engine/execution/shell";
import { defaultsIn, variablesFor } from "./environment";
import { processHttp } from "./http";

/** The platform of a plain Node process, for a suite in `folder`. The CLI and the library both run on it. */
export async function processPlatform(folder: string, signal = new AbortController().signal): Promise<Platform> {
  const variables = await variablesFor(folder);
  return { ...variables, ...processHttp(), signal, defaults: defaultsIn(variables) };
}
