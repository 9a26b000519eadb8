import { basename, parse } from "node:path";
import { evidenceAt, evidenceOfName, isAtLeastLikely } from "./evidence";
import { destination, holderAt, holderKey, type TextHolder } from "./flows";
import { messageAt } from "./messages";
import { type StringSite, type SyntaxPath, snakeCase } from "./syntax-path";
import { directivesIn, hasProse } from "./texts";

/** A function that puts a prompt together, as `build_prompt` and `getSystemMessages` do. */
const BUILDER = /_(?:prompts?|instructions?|system_messages?)(?:_(?:for|with|from)_\w+|_(?:text|parts|sections?))?$/;
const NAMED_AS_PIECE = /^generate_|_(?:suffix|prefix|addendum|postamble)$/;
const FEWEST_WORDS = 5;

/** Whether a file's name or folder says that it holds prompts. */
export function isPromptModule(file: string): boolean {
  const { name, dir } = parse(file);
  return (
    /(?:^|_)prompts?$|^prompts?_(?:templates?|library|builders?|utils?)$/.test(snakeCase(name)) ||
    /^prompts?$/i.test(basename(dir))
  );
}

export interface PieceSearch {
  file: string;
  nearModel: boolean;
  /** The strings that are known to be prompts. */
  prompts: readonly StringSite[];
  /** Whether a holder's text gets into a prompt. */
  isSent(holder: TextHolder): boolean;
}

/** The strings among `others` that are fragments of the file's prompts. */
export function piecesAmong(others: readonly StringSite[], search: PieceSearch): Set<StringSite> {
  const inModule = isPromptModule(search.file);
  const worded = others.filter(({ slot, path }) => hasProse(slot.text, FEWEST_WORDS) && !isForPeople(path));
  const pieces = new Set(worded.filter((site) => isPiece(site, search, inModule)));
  // What is added to a variable goes where the rest of that variable goes.
  const holders = new Set([...search.prompts, ...pieces].flatMap(({ path }) => variableAt(path) ?? []));
  const growing = new Set(worded.flatMap(({ path }) => (isAdded(path) ? (variableAt(path) ?? []) : [])));
  for (const site of worded) {
    const variable = variableAt(site.path);
    if (variable && holders.has(variable) && growing.has(variable)) pieces.add(site);
  }
  return pieces;
}

function isPiece({ slot: { text }, path }: StringSite, search: PieceSearch, inModule: boolean): boolean {
  const { nearModel, prompts, isSent } = search;
  const message = messageAt(path);
  // The turns of a chat go where their list goes.
  const holder = holderAt(message ? path.slice(0, message.depth) : path);
  const inBuilder = path.some((step) => step.kind === "function" && BUILDER.test(snakeCase(step.name)));
  if (holder && (inBuilder || (isAdded(path) && namesPrompt(holder)))) return true;
  if (holder && inModule && (directivesIn(text) > 0 || hasProse(text, 12))) return true;
  if (holder && isSent(holder)) return true;
  if (message || !hasProse(text, 10)) return false;
  // A string that is used in another file can be judged only by its words. The less context, the more directives it
  // needs.
  const near = nearModel || inModule || prompts.length > 0;
  if (inModule || (holder && NAMED_AS_PIECE.test(snakeCase(holder.name)))) return directivesIn(text) > (near ? 0 : 1);
  return near && directivesIn(text) > 1 && hasProse(text, 15);
}

/**
 * Whether a string is meant for people. A function's name is weak evidence: `handle_error` may return a fallback
 * prompt.
 */
function isForPeople(path: SyntaxPath): boolean {
  return evidenceAt(path, messageAt(path)) === "against" && destination(path).at(-1)?.kind !== "return";
}

function isAdded(path: SyntaxPath): boolean {
  const step = destination(path).at(-1);
  return step?.kind === "entry" ? step.group.callee !== "" : step?.kind === "variable" && step.appended;
}

function namesPrompt({ name }: TextHolder): boolean {
  return isAtLeastLikely(evidenceOfName(name));
}

/** A key that is equal for all the strings that one variable holds. */
function variableAt(path: SyntaxPath): string | undefined {
  const holder = holderAt(path);
  return holder && holderKey(holder);
}
