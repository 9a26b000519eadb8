import { existsSync } from "node:fs";
import path from "node:path";
import { parseDocument } from "yaml";
import { parsePlace, spellPlace } from "../../prompts/place";
import type { Splice } from "../../prompts/splice";
import { afterMoves, type PlaceMove } from "../../runs/moves";
import { rangeOf, wordsIn } from "../language/nodes";

/** These keys hold texts of the user's, which may look like a path and are none. */
const NO_PATHS = ["values", "keep", "selections", "rules", "background", "objective"];

/** The edits that keep a suite's paths right after moves, of the suite itself too. `file` is where the suite is now. */
export function followingMoves(file: string, source: string, moves: readonly PlaceMove[]): Splice[] {
  const undone = moves.toReversed().map(({ from, to }) => ({ from: to, to: from }));
  const [before, now] = [path.dirname(afterMoves({ file }, undone).file), path.dirname(file)];
  return [...wordsIn(parseDocument(source).contents)].flatMap(({ node, path: at, isKey }) => {
    const isInlineCase = at[0] === "data" && at.some((step) => typeof step === "number");
    if (isKey || isInlineCase || NO_PATHS.includes(String(at[0])) || typeof node.value !== "string") return [];
    const [, scheme = "", spelled = "", suffix = ""] = /^(file:\/\/)?(.*\.\w+(?:#.+)?)(:\w+)?$/.exec(node.value) ?? [];
    if (spelled === "") return [];
    const place = afterMoves(parsePlace(spelled, before), moves);
    if (!existsSync(place.file) || spellPlace(parsePlace(spelled, now), now) === spellPlace(place, now)) return [];
    const text = scheme + spellPlace(place, now) + suffix;
    if (/^[\w./][\w./#:-]*$/.test(text)) return { ...rangeOf(node), insert: text };
    return { start: node.range?.[0] ?? 0, end: node.range?.[1] ?? 0, insert: JSON.stringify(text) };
  });
}
