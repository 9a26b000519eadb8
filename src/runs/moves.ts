import { appendFileSync, existsSync, readFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { parseJson } from "../base/json";
import { type Place, relativePath } from "../prompts/place";
import type { Started } from "./events";

/** A journal is never rewritten. So a store keeps a list of renames, and its runs are read through that list. */

/** With no names, a file or a folder has moved with all that is in it. Paths are absolute. */
export interface PlaceMove {
  from: Pick<Place, "file" | "name">;
  to: Pick<Place, "file" | "name">;
}

const VERSION = 1;
const placeSchema = z.object({ file: z.string(), name: z.string().optional() });
const lineSchema = z.object({ version: z.literal(VERSION), at: z.string(), from: placeSchema, to: placeSchema });

const movesIn = (store: string): string => path.join(store, "moves.jsonl");

export function recordMoves(store: string, moves: readonly PlaceMove[]): void {
  const stored = ({ file, name }: PlaceMove["from"]): object => ({
    file: relativePath(path.dirname(store), file),
    name,
  });
  const at = new Date().toISOString();
  const lines = moves.map(({ from, to }) =>
    JSON.stringify({ version: VERSION, at, from: stored(from), to: stored(to) }),
  );
  if (lines.length > 0) appendFileSync(movesIn(store), `${lines.join("\n")}\n`);
}

/** Where a place is after the moves, which are in the order of time. */
export function afterMoves<P extends PlaceMove["from"]>(place: P, moves: readonly PlaceMove[]): P {
  return moves.reduce(afterMove, place);
}

function afterMove<P extends PlaceMove["from"]>(place: P, { from, to }: PlaceMove): P {
  if (from.name !== undefined || to.name !== undefined)
    return place.file === from.file && place.name === from.name ? { ...place, file: to.file, name: to.name } : place;
  const isInside = place.file === from.file || place.file.startsWith(from.file + path.sep);
  return isInside ? { ...place, file: to.file + place.file.slice(from.file.length) } : place;
}

/** A run's first line, with its prompts and its suite where they are now. */
export function withMoves(started: Started, store: string): Started {
  if (!existsSync(movesIn(store))) return started;
  const root = path.dirname(store);
  const resolved = <P extends PlaceMove["from"]>(place: P): P => ({ ...place, file: path.resolve(root, place.file) });
  const moves = readFileSync(movesIn(store), "utf8")
    .split("\n")
    .flatMap((line) => lineSchema.safeParse(parseJson(line)).data ?? [])
    .filter(({ at }) => at >= started.at)
    .map(({ from, to }) => ({ from: resolved(from), to: resolved(to) }));
  const moved = <P extends PlaceMove["from"]>(place: P): P => {
    const now = afterMoves(resolved(place), moves);
    return { ...now, file: relativePath(root, now.file) };
  };
  return {
    ...started,
    suite: moved({ file: started.suite }).file,
    parts: started.parts.map((part) => ({ ...part, place: moved(part.place) })),
  };
}
