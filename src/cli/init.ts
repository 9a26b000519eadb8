import { existsSync } from "node:fs";
import path from "node:path";
import { Problem } from "../base/problem";
import { readTextFile } from "../base/text-file";
import { readRows } from "../cases/read-rows";
import { expand, locate, parsePlace } from "../prompts/place";
import { variablesIn } from "../prompts/variables";
import type { Overrides } from "../runs/events";
import { casesPathFor, suitePathFor } from "../suite/paths";
import type { SuiteDraft } from "../suite/schema";
import { writeEmptyCases, writeSuite } from "../suite/write";
import { EXIT } from "./exit-codes";
import { print, printJson } from "./terminal";

export interface InitFlags {
  json?: boolean;
  data?: string;
  model?: string;
  baseUrl?: string;
  budget?: Overrides["budget"];
}

export async function init(
  spelled: string,
  { json, data, model, baseUrl, budget = "light" }: InitFlags,
): Promise<number> {
  const place = parsePlace(spelled, process.cwd());
  const source = (await readTextFile(place.file)).text;
  const slots = await Promise.all((await expand(place, source)).map(([, part]) => locate(part, source)));
  if (baseUrl !== undefined && model === undefined)
    throw new Problem("--base-url needs --model, the name that the endpoint knows it by.");
  if (data !== undefined) await readRows(data);

  const suite = suitePathFor(place);
  const cases = data === undefined ? casesPathFor(place) : path.resolve(data);
  await writeSuite(suite, place, { data: cases, model: modelFor(model, baseUrl), budget });
  const empty = !existsSync(cases);
  if (empty) await writeEmptyCases(cases, [...new Set(slots.flatMap(variablesIn))]);

  const [shownSuite, shownCases] = [path.relative("", suite), path.relative("", cases)];
  if (json) printJson({ suite, data: cases });
  else
    print(
      `Wrote ${shownSuite}. ${empty ? `Add about 30 cases or more to ${shownCases}, then run` : "Run"}: burnish optimize ${shownSuite}`,
    );
  return EXIT.done;
}

export function modelFor(name: string | undefined, baseUrl: string | undefined): SuiteDraft["model"] {
  if (baseUrl !== undefined) return { name, baseUrl };
  return name?.endsWith(".gguf") && existsSync(name) ? { provider: "local", path: path.resolve(name) } : name;
}
