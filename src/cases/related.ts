import { digest } from "../base/digest";
import { asText, isObject, parsedIfStructure } from "../base/json";
import { groupBy } from "../base/lists";
import { type Case, HISTORY } from "./case";
import { duplicateKey } from "./keys";
import { answerOf, labelsOf } from "./labels";
import { nearDuplicateLeaders } from "./near-duplicates";

/** Finds the cases that are not independent of each other, such as the turns of one conversation. */

const ID_COLUMN = /^(conversation|conv|dialog(ue)?|chat|thread|session|user)[_\-. ]?id$/i;
/** What a log has where it knows no id. */
const NO_ID = /^(|null|none|n\/a|nan|unknown|anonymous)$/i;
/** A shorter opening, such as a greeting, is no sign of one conversation. */
const SHORTEST_OPENING = 15;
/** A split takes a group for each side. */
const FEWEST_GROUPS = 3;

/** A way to be related: each case's keys, of which two cases must share one. */
interface Tie {
  by: string;
  keysOf(on: Case): string[];
}

export interface Relations {
  /** The same cases, with `related` on those that are in a group. */
  cases: Case[];
  /** The ties that joined any cases, in words. */
  by: string[];
}

export const isIdColumn = (column: string): boolean => ID_COLUMN.test(column);

export function relatedByColumn(cases: readonly Case[], column: string): Relations {
  return related(cases, [columnTie(column)], false);
}

/** `input` is the column with the user's message. */
export function foundRelated(cases: readonly Case[], input = "input"): Relations {
  const columns = new Set<string>();
  for (const { values } of cases) for (const column in values) columns.add(column);
  const ofHistory = columns.has(HISTORY) ? [historyTie(input)] : [];
  return related(
    cases,
    [...[...columns].filter(isIdColumn).sort().map(columnTie), ...ofHistory, wordingTie(cases)],
    true,
  );
}

function columnTie(column: string): Tie {
  const keysOf = ({ values }: Case): string[] => [asText(values[column] ?? "").trim()].filter((id) => !NO_ID.test(id));
  return { by: `"${column}"`, keysOf };
}

/** A case's keys are the openings of its conversation, by what the user said. */
function historyTie(input: string): Tie {
  const keysOf = (on: Case): string[] => {
    const history = parsedIfStructure(on.values[HISTORY] ?? []);
    const turns = Array.isArray(history) ? history : [];
    const said = turns.flatMap((turn) => (isObject(turn) && turn.role === "user" ? asText(turn.content ?? "") : []));
    let [opening, length] = ["", 0];
    return [...said, asText(on.values[input] ?? on.input)].flatMap((text) => {
      [opening, length] = [digest([opening, text.trim()]), length + text.length];
      return length < SHORTEST_OPENING ? [] : opening;
    });
  };
  return { by: "shared history", keysOf };
}

function wordingTie(cases: readonly Case[]): Tie {
  const hasLabels = labelsOf(cases) !== undefined;
  // Sorted, so that the order of the rows changes nothing.
  const texts = Array.from(groupBy(cases, duplicateKey), ([text, alike]) => ({
    text,
    alike,
    label: hasLabels ? (alike.map(answerOf).sort()[0] ?? "") : "",
  })).sort((a, b) => (a.text < b.text ? -1 : 1));
  const leaders = new Map<Case, number>();
  for (const [at, leader] of nearDuplicateLeaders(texts).entries())
    for (const each of texts[at]?.alike ?? []) leaders.set(each, leader);
  return { by: "nearly equal inputs", keysOf: (on) => [String(leaders.get(on))] };
}

/** A tie that was found, and not asked for, is passed over where it would put most cases in one group. */
function related(cases: readonly Case[], ties: readonly Tie[], isFound: boolean): Relations {
  const inputs = cases.map(duplicateKey);
  const duplicates = holdersOf(inputs.map((input) => [input]));
  let roots = joined([...cases.keys()], duplicates);
  const by: string[] = [];
  for (const tie of ties) {
    const shared = holdersOf(cases.map(tie.keysOf)).filter(({ length }) => !isFound || length <= cases.length / 2);
    const next = joined(roots, shared);
    const groups = new Set(next).size;
    if (groups === new Set(roots).size || (isFound && groups < FEWEST_GROUPS)) continue;
    roots = next;
    by.push(tie.by);
  }
  const names = new Map<number, string>();
  for (const [root, members] of by.length > 0 ? groupBy(cases.keys(), (at) => roots[at] ?? at) : []) {
    const distinct = [...new Set(members.map((at) => inputs[at]))];
    if (distinct.length > 1) names.set(root, digest(distinct.sort()[0] ?? "").slice(0, 12));
  }
  const marked = cases.map((on, at) => {
    const name = names.get(roots[at] ?? at);
    return name === undefined ? on : { ...on, related: name };
  });
  return { cases: marked, by };
}

/** For each key that several cases have, their indexes. */
function holdersOf(keysOfEach: readonly string[][]): number[][] {
  const held = keysOfEach.flatMap((keys, at) => keys.map((key) => ({ key, at })));
  return [...groupBy(held, ({ key }) => key).values()].flatMap((all) =>
    all.length > 1 ? [all.map(({ at }) => at)] : [],
  );
}

/** Union–find: each index's root once the members of each set are joined too. */
function joined(roots: readonly number[], sets: readonly number[][]): number[] {
  const parents = [...roots];
  const rootOf = (from: number): number => {
    let at = from;
    for (let up = parents[at] ?? at; up !== at; up = parents[at] ?? at) {
      parents[at] = parents[up] ?? up;
      at = up;
    }
    return at;
  };
  for (const [first = 0, ...others] of sets) for (const other of others) parents[rootOf(other)] = rootOf(first);
  return parents.map((_, at) => rootOf(at));
}
