import { tokensOfAll } from "../../../../base/text/tokens";
import { condense, cuts } from "../moves/shorten";
import { race } from "../race";
import { runRounds } from "../rounds";
import type { Search, SearchOutcome } from "../search";

const CUTS_A_ROUND = 3;

/** Cuts and condenses the shortest text so far, and keeps what scores no lower than the original prompt. */
export function shorten(search: Search): Promise<SearchOutcome> {
  const tried = new Set<string>();
  const cut = cuts(tried);
  return runRounds(
    search,
    async ({ pool, proposer, number }) => {
      const parent = pool.best.candidate;
      const moves = [condense, ...Array.from({ length: CUTS_A_ROUND }, () => cut)];
      const children = await proposer.propose(
        moves.map((move) => ({ move, parent })),
        number,
      );
      const shortestFirst = children
        .map(({ candidate }) => candidate)
        .sort((a, b) => tokensOfAll(a.texts) - tokensOfAll(b.texts));
      return race(search, pool, shortestFirst);
    },
    { seeks: "brevity" },
  );
}
