import { distance } from "fastest-levenshtein";

/** Where in the user's files a problem is. Lines count from 1. */
export interface Location {
  file: string;
  line?: number;
}

/** Bad input or configuration: something the user can fix. The message says what happened and what to do next. */
export class Problem extends Error {
  constructor(
    readonly reason: string,
    readonly location?: Location,
  ) {
    super(location ? `${location.file}${location.line ? `:${location.line}` : ""}: ${reason}` : reason);
    this.name = "Problem";
  }
}

/** A model, a cap or the user ended work that has no run to resume. The input was fine. */
export class Stopped extends Problem {}

/** The user named something that does not exist. `meant` is the likely name, which the editor offers as a quick fix. */
export class NameNotFound extends Problem {
  constructor(
    reason: string,
    readonly meant: string | undefined,
    location?: Location,
  ) {
    super(reason, location);
  }
}

/**
 * An error after which work can go on. The remedy is kept apart from the reason, since a run is resumed and other work
 * is started again, and the message must say which.
 */
export class Recoverable extends Error {
  constructor(
    readonly reason: string,
    /** What the user must do first, as a sentence with no full stop. */
    readonly remedy?: string,
  ) {
    super(remedy === undefined ? reason : `${reason} ${remedy}, then resume.`);
  }

  /** The message for work that has no run to resume. */
  get retryMessage(): string {
    return this.remedy === undefined ? this.reason : `${this.reason} ${this.remedy}, then try again.`;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `fetch` says only "fetch failed", and keeps what happened in its cause. */
export function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause !== undefined ? rootCause(error.cause) : error;
}

/** The `code` of a Node error, such as `ENOENT`. Burnish's own codes are read from their classes. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof Recoverable) return undefined;
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function isDiskFull(code: string | undefined): boolean {
  return code === "ENOSPC" || code === "EDQUOT";
}

/** The known word nearest to `word`, and whether it is close enough for `word` to be its misspelling. */
function nearestTo(word: string, known: readonly string[]): { nearest: string; close: boolean } | undefined {
  const edits = (other: string): number => distance(word.toLowerCase(), other.toLowerCase());
  // Two swapped letters count as two edits, so a tie goes to the word with the same letters.
  const letters = (text: string): string => [...text.toLowerCase()].sort().join("");
  const otherLetters = (other: string): number => distance(letters(word), letters(other));
  const [nearest] = known.toSorted((a, b) => edits(a) - edits(b) || otherLetters(a) - otherLetters(b));
  if (nearest === undefined) return undefined;
  return { nearest, close: edits(nearest) <= Math.max(2, word.length / 3) };
}

/** The known word that `word` is probably a misspelling of. */
export function closeMatch(word: string, known: readonly string[]): string | undefined {
  const { nearest, close } = nearestTo(word, known) ?? {};
  return close ? nearest : undefined;
}

/** A sentence that names the known word nearest to `word`, and lists them all when none is close. */
export function suggest(word: string, known: readonly string[]): string {
  const { nearest, close } = nearestTo(word, known) ?? {};
  if (nearest === undefined) return "";
  return close ? `Did you mean "${nearest}"?` : `The nearest is "${nearest}", of: ${known.join(", ")}.`;
}

/** For a `catch` whose input's faults are told elsewhere. Any other error is a bug, and goes on. */
export function unlessBroken(error: unknown): undefined {
  if (!(error instanceof Problem)) throw error;
}
