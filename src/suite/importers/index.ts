import path from "node:path";
import { Problem } from "../../base/problem";
import type { ImportedSuite, Importer, ImportOptions } from "./imported";

export type { ImportedSuite, ImportOptions };

/**
 * The importers, by the name of the file that each reads. Each loads on first use, since the editor only needs the
 * patterns.
 */
const IMPORTERS: { name: string; pattern: RegExp; load(): Promise<Importer> }[] = [
  {
    name: "promptfooconfig.yaml",
    pattern: /(?:^|[._-])promptfooconfig(?:[._-].*)?(?<!\.burnish)\.(?:ya?ml|json)$/i,
    load: async () => (await import("./promptfoo/config")).importPromptfoo,
  },
  {
    name: ".prompt.yml",
    pattern: /\.prompt\.ya?ml$/i,
    load: async () => (await import("./github-models")).importGithubPrompt,
  },
  { name: "SKILL.md", pattern: /^skill\.md$/i, load: async () => (await import("./skill")).importSkill },
];

function importerFor(file: string): (() => Promise<Importer>) | undefined {
  return IMPORTERS.find(({ pattern }) => pattern.test(path.basename(file)))?.load;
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
