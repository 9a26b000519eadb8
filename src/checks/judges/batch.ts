import { groupBy } from "../../base/lists";

interface Waiting {
  place: number;
  /** Only requests with the same key go into one call. */
  key: string;
  item: unknown;
  send(items: never[]): Promise<unknown[]>;
  settle(outcome: Promise<unknown>): void;
}

/** One output's place in a batch. It asks for one thing at a time. */
export interface Seat {
  /** `send` is called for the first of the items that share a key, and gives a result for each. */
  ask<Item, Result>(key: string, item: Item, send: (items: Item[]) => Promise<Result[]>): Promise<Result>;
  /** It will ask nothing more. */
  leave(): void;
}

/** Seats whose requests go out together once all are waiting or gone. So the order of replies never changes a batch. */
export function seatsFor(count: number): Seat[] {
  let present = count;
  let waiting: Waiting[] = [];
  const flush = (): void => {
    if (waiting.length < present) return;
    const groups = groupBy(
      waiting.sort((a, b) => a.place - b.place),
      ({ key }) => key,
    );
    waiting = [];
    for (const group of groups.values()) {
      const sent = group[0]?.send(group.map(({ item }) => item as never)) ?? Promise.resolve([]);
      for (const [at, { settle }] of group.entries()) settle(sent.then((results) => results[at]));
    }
  };
  return Array.from({ length: count }, (_, place) => ({
    ask: <Item, Result>(key: string, item: Item, send: (items: Item[]) => Promise<Result[]>) =>
      new Promise<Result>((resolve) => {
        waiting.push({ place, key, item, send, settle: (outcome) => resolve(outcome as Promise<Result>) });
        flush();
      }),
    leave() {
      present--;
      flush();
    },
  }));
}
