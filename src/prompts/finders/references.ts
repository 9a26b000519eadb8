import type { Node } from "@vscode/tree-sitter-wasm";
import { identifierAt } from "./code-trails";
import { isScope, type Scope, type Site, type Trail, type Use } from "./trail";

/** A variable that holds a string, itself or by way of another variable. */
interface Binding {
  site: Site;
  offset: number;
  /** The function that it is local to. */
  scope: Scope | undefined;
  /** The class that it belongs to. */
  owner: Scope | undefined;
}

/** A name where a value starts, with what qualifies it. */
const MENTION = /[(,:=>[{&]\s*((?:\$?\w+(?:\.|::|->))?)[$@]?([A-Za-z_]\w*)(?![\w(]|\s*(?:=[^=]|:[^:]))/g;

/** The places that refer to a string by its variable, as `content: SYSTEM_PROMPT` and `TEMPLATE.format(…)` do. */
export function referencesTo(
  sites: readonly Site[],
  root: Node,
  source: string,
  trailOf: (node: Node) => Trail | undefined,
): Use[] {
  const bindings = new Map<string, Binding[]>();
  const bind = (site: Site, trail: Trail, offset: number): void => {
    const step = trail.at(-1);
    if (step?.kind !== "variable" || step.appended) return;
    const scopes = trail.filter(isScope);
    const scope = step.member ? undefined : scopes.findLast(({ kind }) => kind === "function");
    const known = bindings.get(step.name) ?? [];
    known.push({ site, offset, scope, owner: scopes.findLast(({ kind }) => kind === "class") });
    bindings.set(step.name, known);
  };
  for (const site of sites) bind(site, site.trail, site.slot.start);
  if (bindings.size === 0) return [];

  const uses: Use[] = [];
  /** The first string that does not end before the mention. */
  let around = 0;
  for (const { 0: mention, 1: qualifier = "", 2: name = "", index } of source.matchAll(MENTION)) {
    const known = bindings.get(name);
    const offset = index + mention.length - name.length;
    const binding = known && visibleAt(known, offset, qualifier);
    if (!binding) continue;
    const node = identifierAt(root, offset, name);
    const trail = node && trailOf(node);
    if (!trail) continue;
    while ((sites[around]?.slot.end ?? offset + 1) <= offset) around++;
    const embedded = (sites[around]?.slot.start ?? offset) < offset;
    uses.push({ site: binding.site, trail, offset, embedded });
    // The variable holds the text around the mention, and not the string that is filled in.
    if (!embedded) bind(binding.site, trail, offset);
  }
  return uses;
}

/** The last assignment before an offset in the innermost scope, or else the first after it. */
function visibleAt(bindings: readonly Binding[], offset: number, qualifier: string): Binding | undefined {
  const within = (scope: Scope | undefined): boolean => !scope || (scope.start <= offset && offset < scope.end);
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
