import type { Node } from "@vscode/tree-sitter-wasm";
import { identifierAt } from "./code-paths";
import { isScope, type ScopeStep, type StringSite, type StringUse, type SyntaxPath } from "./syntax-path";

/** A variable that holds a string, directly or through another variable. */
interface Binding {
  site: StringSite;
  offset: number;
  /** The function that the variable is local to. */
  scope: ScopeStep | undefined;
  /** The class that the variable belongs to. */
  owner: ScopeStep | undefined;
}

/** A name at the start of a value, with any qualifier such as `self.`. */
const MENTION = /[(,:=>[{&]\s*((?:\$?\w+(?:\.|::|->))?)[$@]?([A-Za-z_]\w*)(?![\w(]|\s*(?:=[^=]|:[^:]))/g;

/** The places that refer to a string by its variable, as `content: SYSTEM_PROMPT` and `TEMPLATE.format(…)` do. */
export function referencesTo(
  sites: readonly StringSite[],
  root: Node,
  source: string,
  pathOf: (node: Node) => SyntaxPath | undefined,
): StringUse[] {
  const bindings = new Map<string, Binding[]>();
  const bind = (site: StringSite, path: SyntaxPath, offset: number): void => {
    const step = path.at(-1);
    if (step?.kind !== "variable" || step.appended) return;
    const scopes = path.filter(isScope);
    const scope = step.member ? undefined : scopes.findLast(({ kind }) => kind === "function");
    const known = bindings.get(step.name) ?? [];
    known.push({ site, offset, scope, owner: scopes.findLast(({ kind }) => kind === "class") });
    bindings.set(step.name, known);
  };
  for (const site of sites) bind(site, site.path, site.slot.start);
  if (bindings.size === 0) return [];

  const uses: StringUse[] = [];
  /** The index of the first string that does not end before the mention. */
  let around = 0;
  for (const { 0: mention, 1: qualifier = "", 2: name = "", index } of source.matchAll(MENTION)) {
    const known = bindings.get(name);
    const offset = index + mention.length - name.length;
    const binding = known && visibleAt(known, offset, qualifier);
    if (!binding) continue;
    const node = identifierAt(root, offset, name);
    const path = node && pathOf(node);
    if (!path) continue;
    while ((sites[around]?.slot.end ?? offset + 1) <= offset) around++;
    const embedded = (sites[around]?.slot.start ?? offset) < offset;
    uses.push({ site: binding.site, path, offset, embedded });
    // The variable holds the text around the mention, and not the string that is filled in.
    if (!embedded) bind(binding.site, path, offset);
  }
  return uses;
}

/** The last assignment before an offset in the innermost scope, or else the first after it. */
function visibleAt(bindings: readonly Binding[], offset: number, qualifier: string): Binding | undefined {
  const within = (scope: ScopeStep | undefined): boolean => !scope || (scope.start <= offset && offset < scope.end);
  const own = qualifier === "" || /^\$?(?:self|this|cls|static)\W/.test(qualifier);
  let best: Binding | undefined;
  for (const binding of bindings) {
    const { scope, owner } = binding;
    if (!within(scope) || (qualifier && (scope || !owner))) continue;
    if (own ? !within(owner) : !qualifier.startsWith(owner?.name ?? "")) continue;
    const depth = (scope?.start ?? -1) - (best?.scope?.start ?? -1);
    const later = best && binding.offset < offset && (binding.offset > best.offset || best.offset > offset);
    if (!best || depth > 0 || (depth === 0 && later)) best = binding;
  }
  return best;
}
