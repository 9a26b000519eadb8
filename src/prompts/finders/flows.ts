import type { Node } from "@vscode/tree-sitter-wasm";
import { identifierAt } from "./code-paths";
import { evidenceAt, isAtLeastLikely, isRequest } from "./evidence";
import { messageAt } from "./messages";
import { isScope, type ScopeStep, type SyntaxPath } from "./syntax-path";

/** A variable that collects text, or a function that returns it. */
export interface TextHolder {
  name: string;
  /** The function that the holder is local to. */
  scope: ScopeStep | undefined;
}

/** Tells holders apart, also those of one name in different functions. */
export function holderKey({ name, scope }: TextHolder): string {
  return `${scope?.start} ${name}`;
}

/** Calls that add their argument to the list or the builder that they are called on. */
const ADDS = /([\w$]+)\s*(?:\.|->)(?:append|push|extend|unshift|insert|Append(?:Line|Format)?|WriteString|push_str)$/;
/** Calls whose result contains their argument. */
const PASSES_ON = /^(?:|join|Join|implode|format|Format|Sprintf|concat|render|strip|trim|dedent|filter)$/;
/** How many variables and functions are followed between a string and the place that sends it. */
const MOST_STEPS = 4;
const MOST_MENTIONS = 40;

/** Where a value ends up, past the lists, joins and formats that it goes through. */
export function destination(path: SyntaxPath): SyntaxPath {
  const step = path.at(-1);
  const passes = step?.kind === "entry" && PASSES_ON.test(step.group.callee) && (step.group.callee || !step.key);
  return passes && !messageAt(path) ? destination(path.slice(0, -1)) : path;
}

export function holderAt(whole: SyntaxPath): TextHolder | undefined {
  const path = destination(whole);
  const step = path.at(-1);
  const scope = path.filter(isScope).findLast(({ kind }) => kind === "function");
  if (step?.kind === "variable") return { name: step.name, scope: step.member ? undefined : scope };
  if (step?.kind === "return") return scope?.name ? { name: scope.name, scope: undefined } : undefined;
  if (step?.kind !== "entry") return undefined;
  const name = ADDS.exec(step.group.head)?.[1];
  if (name) return { name, scope: /^(?:self|this)\b/.test(step.group.head) ? undefined : scope };
  // A table of constants is used by its name.
  return !step.group.callee && !scope && whole.length === 2 ? holderAt(path.slice(0, -1)) : undefined;
}

/** Returns a test of whether a holder's text flows into a message or a prompt, within one file. */
export function flowsIn(
  root: Node,
  source: string,
  pathOf: (node: Node) => SyntaxPath | undefined,
): (holder: TextHolder) => boolean {
  const known = new Map<string, boolean>();

  function* usesOf({ name, scope }: TextHolder): Generator<SyntaxPath> {
    const end = scope?.end ?? source.length;
    let at = source.indexOf(name, scope?.start);
    for (let seen = 0; at >= 0 && at < end && seen < MOST_MENTIONS; at = source.indexOf(name, at + name.length)) {
      if (/\w/.test(source.charAt(at - 1) + source.charAt(at + name.length))) continue;
      seen++;
      const node = identifierAt(root, at, name);
      if (!node) continue;
      const value = source.startsWith(".join", at + name.length) ? node.parent : node;
      const path = value && pathOf(value);
      // A name that stands alone gets the path of a return value, even where it is only tested.
      if (path && (path.at(-1)?.kind !== "return" || isReturned(node))) yield path;
    }
  }

  function reaches(holder: TextHolder, steps: number): boolean {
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

function isSent(path: SyntaxPath): boolean {
  const step = path.at(-1);
  if (step?.kind === "entry" && /^(?:messages|contents)$/.test(step.key ?? "") && isRequest(step.group)) return true;
  return isAtLeastLikely(evidenceAt(path, messageAt(path)));
}

function isReturned(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (/^return|^arrow_function$/.test(outer.type)) return true;
    if (/statement|block|definition|declaration/.test(outer.type)) return false;
  }
  return false;
}
