import type { FoundPart } from "./find-part";

/**
 * A prompt that ends with a variable, or with a full stop after one, does not show where it ends in a longer message.
 * The lines that all calls have after that variable are taken for the application's own, so that a candidate's last
 * words go before them. This shortens one part's findings in place, and returns the variable if it did.
 */
export function closeOpenEnds(all: readonly FoundPart[]): string | undefined {
  const { column = "", closing = "" } = all[0]?.openEnd ?? {};
  const open = all.filter(({ openEnd }) => openEnd?.column === column && openEnd.closing === closing);
  const [first = "", ...others] = new Set(open.map(({ values }) => (values[column] ?? "") + closing));
  // With one value, only a prompt that starts in mid-message suggests that other text follows it too.
  if (others.length === 0 && !open[0]?.span.start) return undefined;
  const shared = others.reduce((tail, other) => sharedEnd(tail, other), first);
  const end = shared.indexOf(`${closing}\n`);
  const extra = end < 0 || shared.slice(end + closing.length).trim() === "" ? 0 : shared.length - end - closing.length;
  if (extra === 0) return undefined;
  for (const { values, span } of open) {
    values[column] = (values[column] ?? "").slice(0, -extra);
    span.end -= extra;
  }
  return column;
}

function sharedEnd(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one.at(-1 - length) === other.at(-1 - length)) length++;
  return one.slice(one.length - length);
}
