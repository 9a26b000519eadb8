import path from "node:path";
import { Problem } from "../base/problem";
import type { Case, Side } from "../cases/case";
import type { Check } from "../checks/check";
import type { Written } from "../models/resolve";
import type { Program } from "../programs/program";
import { singleCall } from "../programs/single-call";
import { type Part, readPart } from "../prompts/part";
import { resolvePath, spellPlace } from "../prompts/place";
import type { Role } from "../runs/events";
import { checksOf } from "./checks";
import { casesOf, type Data, existingFile, readData } from "./data";
import { placesOf } from "./places";
import { readSuiteFile, type SuiteFile } from "./settings";

/** A suite with all that it names read in. */
export interface Suite extends SuiteFile {
  parts: Part[];
  program: Program;
  cases: Case[];
  /** Each case's side, when the suite makes the split itself. */
  sides: Side[] | undefined;
  checks: Check[];
  models: Record<Role, Written>;
}

export async function loadSuite(file: string): Promise<Suite> {
  const suite = await readSuiteFile(path.resolve(file));
  const places = placesOf(suite);
  for (const [name, place] of places) existingFile(suite, place.file, ["prompt", name]);
  const data = await readData(suite);
  const parts = await readParts(suite, data);
  const program = singleCall(parts, data.input);
  if (program.columns.length === 0) {
    throw new Problem(
      `Nothing of a case would reach the model: the prompt has no variable, and the cases have no column "input". Name one with "input: COLUMN", or use one in the prompt as {{COLUMN}}. The columns are: ${data.columns.join(", ")}.`,
      suite.at("data"),
    );
  }
  const cases = casesOf(data, program.columns);
  const models = {
    task: written(suite, "model"),
    reflector: written(suite, "reflector"),
    judge: written(suite, "judge"),
  };
  return { ...suite, parts, program, cases, sides: data.sides, checks: checksOf(suite, cases, data.columns), models };
}

async function readParts(suite: SuiteFile, { columns, answer }: Data): Promise<Part[]> {
  const parts: Part[] = [];
  for (const [name, place] of placesOf(suite)) {
    const part = await readPart(name, place, { names: columns, answer, declared: suite.settings.variables });
    const other = parts.find(
      ({ place: { file }, span }) => file === place.file && span.start < part.span.end && part.span.start < span.end,
    );
    if (other) {
      throw new Problem(
        `The parts "${other.name}" and "${name}" overlap in ${spellPlace(place, path.dirname(suite.file))}. Give each its own place.`,
        suite.at("prompt", name),
      );
    }
    parts.push(part);
  }
  return parts;
}

function written(suite: SuiteFile, key: "model" | "reflector" | "judge"): Written {
  const setting = suite.settings[key];
  const file =
    setting?.path === undefined
      ? undefined
      : existingFile(suite, resolvePath(path.dirname(suite.file), setting.path), [key, "path"]);
  return { ...setting, path: file, location: suite.at(setting ? key : "model") };
}
