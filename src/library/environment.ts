import { statSync } from "node:fs";
import path from "node:path";
import { parse } from "dotenv";
import { decodeText, readBytes } from "../base/files/text-file";
import { LIMITS } from "../base/limits";
import { Problem } from "../base/problem";
import type { Variables } from "../providers/settings/environment";
import { variable } from "../providers/settings/environment";
import type { UserDefaults } from "../providers/settings/resolve";
import { foldersUpTo } from "../runs/store";

/** The environment, then each `.env` from the suite's folder up to the repository's root, then the one here. */
export async function variablesFor(folder: string): Promise<Variables> {
  const files = [...new Set([...foldersUpTo(path.resolve(folder)), process.cwd()])]
    .map((each) => path.join(each, ".env"))
    // A Python environment is often a folder of that name.
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isDirectory() === false);
  const read = async (file: string): Promise<Record<string, string>> =>
    parse(decodeText(await readBytes(file, LIMITS.sourceBytes), file).text);
  return { env: process.env, dotEnvs: await Promise.all(files.map(read)) };
}

export function defaultsIn(variables: Variables): UserDefaults {
  const of = (name: string): string | undefined => variable(name, variables);
  return {
    model: of("BURNISH_MODEL"),
    baseUrl: of("OPENAI_BASE_URL"),
    roles: { reflector: of("BURNISH_REFLECTOR"), judge: of("BURNISH_JUDGE"), synthesizer: of("BURNISH_SYNTHESIZER") },
    cacheMegabytes: megabytesIn(of("BURNISH_CACHE_MEGABYTES")),
    trusted: true,
  };
}

function megabytesIn(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (Number(text) > 0) return Number(text);
  throw new Problem(`BURNISH_CACHE_MEGABYTES must be a number above 0, such as 200, and is "${text}".`);
}
