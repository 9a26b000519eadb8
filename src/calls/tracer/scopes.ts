import { statSync } from "node:fs";
import path from "node:path";
import { isPython } from "../../prompts/source-code/languages";
import { pythonModuleAt } from "../../prompts/source-code/resolve-import";
import { isTraceable } from "../project";
import type { ExpressionOf } from "../syntax/tree";
import { constant, type LexicalScope, type ModuleValue, mapping, NULL, type SymbolicValue, unknown } from "../values";
import { withGuards } from "./guards";
import { importedFile, installedModule } from "./imports";
import { dataIn, textIn } from "./stubs/files";
import type { Tracer } from "./tracer";

/** Names, modules and imports. */

/** Further modules are not run: no prompt needs so many, and each costs a parse. */
const MOST_MODULES = 100;

export function scopeIn(tracer: Tracer, parent: LexicalScope): LexicalScope {
  return { names: new Map(), parent, file: parent.file, createdUnder: tracer.guards, stars: [] };
}

/** A name's value in this scope alone. An import is resolved on first use. */
export function ownValue(scope: LexicalScope, name: string): SymbolicValue | undefined {
  const bound = scope.names.get(name);
  if (typeof bound !== "function") return bound;
  // The name is unbound meanwhile, since two modules may import it from each other.
  scope.names.delete(name);
  const value = bound();
  scope.names.set(name, value);
  return value;
}

export function lookUp(tracer: Tracer, scope: LexicalScope | undefined, name: string): SymbolicValue | undefined {
  if (!scope) return undefined;
  return ownValue(scope, name) ?? lookUp(tracer, scope.parent, name) ?? starred(tracer, scope, name);
}

function starred(tracer: Tracer, scope: LexicalScope, name: string): SymbolicValue | undefined {
  const { stars } = scope;
  scope.stars = [];
  try {
    for (const from of stars) {
      const file = importedFile(tracer.project, scope.file, from);
      const value = file && lookUp(tracer, moduleAt(tracer, file).scope, name);
      if (value) return value;
    }
    return undefined;
  } finally {
    scope.stars = stars;
  }
}

export function moduleAt(tracer: Tracer, file: string, isMain = false): ModuleValue {
  const cached = tracer.modules.get(file);
  if (cached) return cached;
  const scope: LexicalScope = { names: new Map(), parent: undefined, file, createdUnder: [], stars: [] };
  const module: ModuleValue = { kind: "module", scope };
  tracer.modules.set(file, module);
  if (isPython(file)) scope.names.set("__name__", constant(isMain ? "__main__" : path.parse(file).name));
  else {
    const exported = mapping();
    scope.names.set("exports", exported).set("module", mapping([["exports", exported]]));
  }
  if (!isTraceable(file) || tracer.modules.size > MOST_MODULES) return module;
  const { stack } = tracer;
  tracer.stack = [];
  withGuards(tracer, [], () => tracer.run(tracer.project.statementsOf(file), scope));
  tracer.stack = stack;
  return module;
}

export function exportOf(tracer: Tracer, { scope }: ModuleValue, name: string): SymbolicValue {
  const own = lookUp(tracer, scope, name);
  if (own) return own;
  const { file } = scope;
  if (isTraceable(file) && !isPython(file)) {
    const exported = tracer.member(ownValue(scope, "module") ?? NULL, "exports");
    return name === "default" ? exported : tracer.member(exported, name);
  }
  const isFolder = statSync(file, { throwIfNoEntry: false })?.isDirectory();
  const inner =
    isFolder || file.endsWith("__init__.py")
      ? pythonModuleAt(path.join(isFolder ? file : path.dirname(file), name))
      : undefined;
  return inner ? moduleAt(tracer, inner) : unknown(name);
}

export function imported(tracer: Tracer, { from, name }: ExpressionOf<"import">, importer: string): SymbolicValue {
  const { project } = tracer;
  const file = importedFile(project, importer, from);
  if (file && !isTraceable(file) && !isPython(importer)) {
    const content = dataIn(tracer, file) ?? textIn(tracer, file) ?? unknown(from);
    return name === undefined || name === "default" ? content : tracer.member(content, name);
  }
  if (file) return name === undefined ? moduleAt(tracer, file) : exportOf(tracer, moduleAt(tracer, file), name);
  const library = unknown(from, { library: from.replace(/^node:/, "") });
  if (name === undefined || name === "default") return library;
  // A library's constant may be part of the prompt, such as a prefix that the library recommends.
  const installed =
    isPython(importer) && /^[A-Z][A-Z\d]*_[A-Z\d_]+$/.test(name) && installedModule(project, importer, from);
  const value = installed ? exportOf(tracer, moduleAt(tracer, installed), name) : undefined;
  return value?.kind === "sourceText" ? value : tracer.member(library, name);
}
