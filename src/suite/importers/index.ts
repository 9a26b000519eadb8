import path from "node:path";
import { Problem } from "../../base/problem";
import type { ImportedSuite, Importer, ImportOptions } from "./imported";

export type { ImportedSuite, ImportOptions };

/** Other tools' files, by name. Each importer loads on first use, since the editor only asks about names. */
const IMPORTERS: [RegExp, () => Promise<Importer>][] = [
  [
    /(?:^|[._-])promptfooconfig(?:[._-].*)?(?<!\.burnish)\.(?:ya?ml|json)$/i,
    async () => (await import("./promptfoo/config")).importPromptfoo,
  ],
  [/\.prompt\.ya?ml$/i, async () => (await import("./github-models")).importGithubPrompt],
  [/^skill\.md$/i, async () => (await import("./skill")).importSkill],
];

function importerFor(file: string): (() => Promise<Importer>) | undefined {
  return IMPORTERS.find(([name]) => name.test(path.basename(file)))?.[1];
}

export function isImportable(file: string): boolean {
  return importerFor(file) !== undefined;
}

export async function importSuite(file: string, options: ImportOptions = {}): Promise<ImportedSuite> {
  const load = importerFor(file);
  if (!load) {
    throw new Problem("Burnish imports a promptfooconfig.yaml, a .prompt.yml or a SKILL.md. Name one.", { file });
  }
  return (await load())(path.resolve(file), options);
}
