import path from "node:path";
import { evidenceAt, isAtLeastLikely, ofName } from "./evidence";
import { destination, type Holder, holderAt, holderKey } from "./flows";
import { messageAt } from "./messages";
import { directivesIn, isWording } from "./texts";
import { type Site, snakeCase, type Trail } from "./trail";

/** A function that puts a prompt together, as `build_prompt` and `getSystemMessages` do. */
const BUILDER = /_(?:prompts?|instructions?|system_messages?)(?:_(?:for|with|from)_\w+|_(?:text|parts|sections?))?$/;
const NAMED_AS_PIECE = /^generate_|_(?:suffix|prefix|addendum|postamble)$/;
const FEWEST_WORDS = 5;

/** Whether a file's name or folder says that it holds prompts. */
export function isPromptModule(file: string): boolean {
  const { name, dir } = path.parse(file);
  return (
    /(?:^|_)prompts?$|^prompts?_(?:templates?|library|builders?|utils?)$/.test(snakeCase(name)) ||
    /^prompts?$/i.test(path.basename(dir))
  );
}

export interface PieceSearch {
  file: string;
  nearModel: boolean;
  /** The strings that are known to be prompts. */
  prompts: readonly Site[];
  /** Whether a holder's text gets into a prompt. */
  isSent(holder: Holder): boolean;
}

/** Those of a file's other strings that its prompts are put together from. */
export function piecesAmong(others: readonly Site[], search: PieceSearch): Set<Site> {
  const inModule = isPromptModule(search.file);
  const worded = others.filter(({ slot, trail }) => isWording(slot.text, FEWEST_WORDS) && !isForPeople(trail));
  const pieces = new Set(worded.filter((site) => isPiece(site, search, inModule)));
  // What is added to a variable goes where the rest of that variable goes.
  const holders = new Set([...search.prompts, ...pieces].flatMap(({ trail }) => variableAt(trail) ?? []));
  const growing = new Set(worded.flatMap(({ trail }) => (isAdded(trail) ? (variableAt(trail) ?? []) : [])));
  for (const site of worded) {
    const variable = variableAt(site.trail);
    if (variable && holders.has(variable) && growing.has(variable)) pieces.add(site);
  }
  return pieces;
}

function isPiece({ slot: { text }, trail }: Site, search: PieceSearch, inModule: boolean): boolean {
  const { nearModel, prompts, isSent } = search;
  const message = messageAt(trail);
  // The turns of a chat go where their list goes.
  const holder = holderAt(message ? trail.slice(0, message.depth) : trail);
  const inBuilder = trail.some((step) => step.kind === "function" && BUILDER.test(snakeCase(step.name)));
  if (holder && (inBuilder || (isAdded(trail) && namesPrompt(holder)))) return true;
  if (holder && inModule && (directivesIn(text) > 0 || isWording(text, 12))) return true;
  if (holder && isSent(holder)) return true;
  if (message || !isWording(text, 10)) return false;
  // What is used in another file has only its words to show. The less stands around it, the more they must say.
  const near = nearModel || inModule || prompts.length > 0;
  if (inModule || (holder && NAMED_AS_PIECE.test(snakeCase(holder.name)))) return directivesIn(text) > (near ? 0 : 1);
  return near && directivesIn(text) > 1 && isWording(text, 15);
}

/** A function's name says little against what it returns: `handle_error` may return a prompt to fall back on. */
function isForPeople(trail: Trail): boolean {
  return evidenceAt(trail, messageAt(trail)) === "against" && destination(trail).at(-1)?.kind !== "return";
}

function isAdded(trail: Trail): boolean {
  const step = destination(trail).at(-1);
  return step?.kind === "entry" ? step.group.callee !== "" : step?.kind === "variable" && step.appended;
}

function namesPrompt({ name }: Holder): boolean {
  return isAtLeastLikely(ofName(name));
}

/** The same for all strings that one variable holds. */
function variableAt(trail: Trail): string | undefined {
  const holder = holderAt(trail);
  return holder && holderKey(holder);
}
