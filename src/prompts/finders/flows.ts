import type { Node } from "@vscode/tree-sitter-wasm";
import { identifierAt } from "./code-trails";
import { evidenceAt, isAtLeastLikely, isRequest } from "./evidence";
import { messageAt } from "./messages";
import { isScope, type Scope, type Trail } from "./trail";

/** A variable that collects text, or a function that returns it. */
export interface Holder {
  name: string;
  /** The function that it is local to. */
  scope: Scope | undefined;
}

/** Tells holders apart, also those of one name in different functions. */
export function holderKey({ name, scope }: Holder): string {
  return `${scope?.start} ${name}`;
}

/** Calls that add their argument to the list or the builder that they are called on. */
const ADDS = /([\w$]+)\s*(?:\.|->)(?:append|push|extend|unshift|insert|Append(?:Line|Format)?|WriteString|push_str)$/;
/** Calls whose result contains their argument. */
const PASSES_ON = /^(?:|join|Join|implode|format|Format|Sprintf|concat|render|strip|trim|dedent|filter)$/;
/** Variables and functions between a string and the place that sends it. */
const MOST_STEPS = 4;
const MOST_MENTIONS = 40;

/** Where a value ends up, past the lists, joins and formats that it goes through. */
export function destination(trail: Trail): Trail {
  const step = trail.at(-1);
  const passes = step?.kind === "entry" && PASSES_ON.test(step.group.callee) && (step.group.callee || !step.key);
  return passes && !messageAt(trail) ? destination(trail.slice(0, -1)) : trail;
}

export function holderAt(whole: Trail): Holder | undefined {
  const trail = destination(whole);
  const step = trail.at(-1);
  const scope = trail.filter(isScope).findLast(({ kind }) => kind === "function");
  if (step?.kind === "variable") return { name: step.name, scope: step.member ? undefined : scope };
  if (step?.kind === "return") return scope?.name ? { name: scope.name, scope: undefined } : undefined;
  if (step?.kind !== "entry") return undefined;
  const name = ADDS.exec(step.group.head)?.[1];
  if (name) return { name, scope: /^(?:self|this)\b/.test(step.group.head) ? undefined : scope };
  // A table of constants is used by its name.
  return !step.group.callee && !scope && whole.length === 2 ? holderAt(trail.slice(0, -1)) : undefined;
}

/** Tells whether what a holder holds gets into a message or a prompt, within one file. */
export function flowsIn(
  root: Node,
  source: string,
  trailOf: (node: Node) => Trail | undefined,
): (holder: Holder) => boolean {
  const known = new Map<string, boolean>();

  function* usesOf({ name, scope }: Holder): Generator<Trail> {
    const end = scope?.end ?? source.length;
    let at = source.indexOf(name, scope?.start);
    for (let seen = 0; at >= 0 && at < end && seen < MOST_MENTIONS; at = source.indexOf(name, at + name.length)) {
      if (/\w/.test(source.charAt(at - 1) + source.charAt(at + name.length))) continue;
      seen++;
      const node = identifierAt(root, at, name);
      if (!node) continue;
      const value = source.startsWith(".join", at + name.length) ? node.parent : node;
      const trail = value && trailOf(value);
      // A name that nothing holds has the trail of a returned value, also where it is only tested.
      if (trail && (trail.at(-1)?.kind !== "return" || isReturned(node))) yield trail;
    }
  }

  function reaches(holder: Holder, steps: number): boolean {
    const key = holderKey(holder);
    if (known.has(key) || steps > MOST_STEPS) return known.get(key) ?? false;
    known.set(key, false);
    for (const use of usesOf(holder)) {
      const next = holderAt(use);
      if (isSent(destination(use)) || (next && reaches(next, steps + 1))) {
        known.set(key, true);
        return true;
      }
    }
    return false;
  }
  return (holder) => reaches(holder, 0);
}

function isSent(trail: Trail): boolean {
  const step = trail.at(-1);
  if (step?.kind === "entry" && /^(?:messages|contents)$/.test(step.key ?? "") && isRequest(step.group)) return true;
  return isAtLeastLikely(evidenceAt(trail, messageAt(trail)));
}

function isReturned(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (/^return|^arrow_function$/.test(outer.type)) return true;
    if (/statement|block|definition|declaration/.test(outer.type)) return false;
  }
  return false;
}
