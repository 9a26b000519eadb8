import path from "node:path";
import { groupBy } from "../../base/lists";
import type { ModuleSummary } from "./module";

/** Stands for every schema of a file. */
export const ALL_SCHEMAS = "*";

/** For each file, the names that reach a model: those that some file sends, and all that these are made of. */
export function sentNames(modules: ReadonlyMap<string, ModuleSummary>): Map<string, Set<string>> {
  const declarations = [...modules].flatMap(([file, { declared }]) =>
    [...declared.keys()].map((name) => ({ file, name })),
  );
  const declarers = groupBy(declarations, ({ name }) => name);
  const sent = new Map<string, Set<string>>();
  const pending = [...modules].flatMap(([file, module]) => module.sent.map((name) => ({ file, name })));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { file, name } = next;
    const [module, names] = [modules.get(file), sent.get(file) ?? new Set<string>()];
    if (!module || names.has(name)) continue;
    sent.set(file, names.add(name));
    const [parts, imported] = [module.declared.get(name), module.imports.get(name)];
    for (const part of parts ?? []) pending.push({ file, name: part });
    // A name that is neither declared nor imported came with its module, as in `models.Order`.
    if (!imported && (parts || !/^[A-Z].*[a-z]|Schema$/.test(name))) continue;
    pending.push(...likeliest(declarers.get(imported?.name ?? name) ?? [], file, imported?.module ?? "."));
  }
  return sent;
}

/** The names in a file that suites and model calls point to by the file's name. */
export function namedIn(file: string, places: ReadonlyMap<string, readonly string[]>): string[] {
  return (places.get(path.basename(file)) ?? []).map((place) => /#(\w+)/.exec(place)?.[1] ?? ALL_SCHEMAS);
}

/**
 * Among the files that declare a name, those that best match an import. Aliases and re-exports rule out an exact
 * lookup.
 */
function likeliest<T extends { file: string }>(candidates: readonly T[], importer: string, module: string): T[] {
  const wanted = module.replace(/\.[cm]?[jt]s$/, "").match(/[\w-]+/g) ?? [];
  const home = importer.split(path.sep);
  const scores = candidates.map(({ file }) => {
    if (isPythonOrNotebook(file) !== isPythonOrNotebook(importer)) return 0;
    const steps = file.replace(/\.\w+$/, "").split(path.sep);
    const fit = wanted.filter((word) => steps.includes(word)).length + (steps.at(-1) === wanted.at(-1) ? 2 : 0);
    const nearness = steps.findIndex((step, at) => step !== home[at]);
    return fit === 0 && !/^[.@~#]/.test(module) ? 0 : 1000 * fit + nearness + 2;
  });
  const best = scores.reduce((most, score) => Math.max(most, score), 1);
  return candidates.filter((_, at) => scores[at] === best);
}

function isPythonOrNotebook(file: string): boolean {
  return /\.(?:py|ipynb)$/.test(file);
}
