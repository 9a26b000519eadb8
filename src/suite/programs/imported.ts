import path from "node:path";
import { currentText } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import { SCHEMA_VARIABLE, singleCall } from "../../programs/single-call";
import { textsOf } from "../../prompts/part";
import { locate } from "../../prompts/place";
import { engineFor, referencesIn } from "../../prompts/templates/tags";
import { placeholdersIn } from "../../prompts/templates/template";
import type { ImportedSuite } from "../importers";
import { expandAll, type PartReadingOptions, readArtifacts, readParts } from "../parts";
import { placesOf } from "../places";
import type { SuiteFile } from "../schema/parse";
import type { ProgramReader } from "./kind";

/** Burnish gives no template the environment, and fills in the schema itself. A prompt that needs more is refused. */
const NEVER_EMPTY = ["env", SCHEMA_VARIABLE];

/** The reader of an imported suite that says how its prompt is sent. */
export function importedReader(suite: SuiteFile | ImportedSuite): ProgramReader | undefined {
  const call = "rows" in suite ? suite.call : undefined;
  if (!call) return undefined;
  return async (_, data, reading) => {
    if (call.needsTrust && reading.trusted === false)
      throw new Problem("This config runs code, and the workspace is not trusted. Trust it to run this one.", {
        file: suite.file,
      });
    if (call.isOpaque) {
      const parts = await readArtifacts(suite);
      const plain = singleCall({ parts, columns: [], input: undefined });
      return { parts, messages: [], program: call.programOf({ ...plain, columns: data.columns }, {}) };
    }
    // Only the variables that the prompt names are sent, whatever the others are called.
    const used = await variablesOf(suite, reading);
    const missing = used.filter((name) => !data.columns.includes(name) && !NEVER_EMPTY.includes(name));
    const columns = [...data.columns, ...missing];
    const { messages, schema } = await readParts(suite, { ...data, columns }, reading);
    const sent = columns.filter((column) => used.includes(column));
    const plain = singleCall({ parts: messages, columns: sent, input: undefined, format: schema?.format });
    return {
      parts: messages,
      messages,
      program: call.programOf(plain, textsOf(messages)),
      notices: missing.map((name) => `No test sets the variable "${name}", so it is empty in the prompt.`),
    };
  };
}

async function variablesOf(suite: SuiteFile, { unsaved }: PartReadingOptions): Promise<string[]> {
  const names: string[] = [];
  for (const [, place] of await expandAll(placesOf(suite), unsaved)) {
    const { text } = await locate(place, await currentText(place.file, unsaved));
    const engine = engineFor(text, "nunjucks");
    const uses = engine
      ? referencesIn(text, { engine, folder: path.dirname(place.file) })
      : placeholdersIn(text).filter(({ double }) => double);
    names.push(...uses.map(({ name }) => name));
  }
  return [...new Set(names)];
}
