import type { Move } from "./moves/move";

/** Counts each move's tries and wins, so that the budget goes to the moves that improve the prompt. */
export class MoveStats {
  private readonly records = new Map<Move, { tries: number; wins: number; sinceWin: number }>();

  record(move: Move, won: boolean): void {
    const { tries, wins, sinceWin } = this.of(move);
    this.records.set(move, { tries: tries + 1, wins: wins + Number(won), sinceWin: won ? 0 : sinceWin + 1 });
  }

  triesSinceWin(move: Move): number {
    return this.of(move).sinceWin;
  }

  /**
   * Allocates a round's places in proportion to each move's smoothed win rate, by the D'Hondt method. A tie goes to the
   * earlier move.
   */
  allocate(moves: readonly Move[], places: number): Move[] {
    const dealt: Move[] = [];
    const claim = (move: Move): number => {
      const { tries, wins } = this.of(move);
      return (wins + 1) / (tries + 2) / (dealt.filter((each) => each === move).length + 1);
    };
    while (dealt.length < places && moves.length > 0) {
      dealt.push(moves.reduce((first, move) => (claim(move) > claim(first) ? move : first)));
    }
    return dealt;
  }

  private of(move: Move): { tries: number; wins: number; sinceWin: number } {
    return this.records.get(move) ?? { tries: 0, wins: 0, sinceWin: 0 };
  }
}
