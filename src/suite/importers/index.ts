import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../../base/files/text-file";
import { LIMITS } from "../../base/limits";
import { Problem } from "../../base/problem";
import type { ImportedSuite, Importer, ImportOptions } from "./imported";

export type { ImportedSuite, ImportOptions };

/**
 * The importers, by the name of the file that each reads. Each loads on first use, since the editor only needs the
 * patterns. A YAML file of another name is known by its top-level keys: it has one that matches each of `keys`.
 */
const IMPORTERS: { name: string; pattern: RegExp; keys?: RegExp[]; load(): Promise<Importer> }[] = [
  {
    name: "promptfooconfig.yaml",
    pattern: /(?:^|[._-])promptfooconfig(?:[._-].*)?(?<!\.burnish)\.(?:ya?ml|json|[cm]?[jt]s)$/i,
    keys: [/^prompts:/m, /^(?:providers|targets|tests):/m],
    load: async () => (await import("./promptfoo/config")).importPromptfoo,
  },
  {
    name: ".prompt.yml",
    pattern: /\.prompt\.ya?ml$/i,
    keys: [/^messages:/m, /^(?:testData|evaluators):/m],
    load: async () => (await import("./github-models")).importGithubPrompt,
  },
  { name: "SKILL.md", pattern: /^skill\.md$/i, load: async () => (await import("./skill")).importSkill },
];

function importerFor(file: string): (() => Promise<Importer>) | undefined {
  const named = IMPORTERS.find(({ pattern }) => pattern.test(path.basename(file)));
  if (named || !/(?<!\.burnish)\.ya?ml$/i.test(file)) return named?.load;
  const text = textOf(file);
  return IMPORTERS.find(({ keys }) => keys?.every((key) => key.test(text)))?.load;
}

/** Empty for a file that cannot be read, which its reader will report. */
function textOf(file: string): string {
  try {
    const found = statSync(file);
    return found.isFile() && found.size <= LIMITS.sourceBytes ? decodeText(readFileSync(file), file).text : "";
  } catch {
    return "";
  }
}

export function isImportable(file: string): boolean {
  return importerFor(file) !== undefined;
}

export async function importSuite(file: string, options: ImportOptions = {}): Promise<ImportedSuite> {
  const load = importerFor(file);
  if (!load) {
    const names = IMPORTERS.map(({ name }) => `a ${name}`);
    throw new Problem(`Burnish imports ${names.slice(0, -1).join(", ")} or ${names.at(-1)}. Name one.`, { file });
  }
  return (await load())(path.resolve(file), options);
}
