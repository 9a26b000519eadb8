import { groupBy } from "../../base/lists";

interface Waiting {
  place: number;
  /** Only requests with the same key go into one call. */
  key: string;
  item: unknown;
  send(items: never[]): Promise<unknown[]>;
  settle(outcome: Promise<unknown>): void;
}

/** One output's slot in a batch of judge requests. A slot has at most one request waiting at a time. */
export interface BatchSlot {
  /**
   * Queues an item. Items with the same key are sent together, by the first item's `send`, which returns a result for
   * each.
   */
  ask<Item, Result>(key: string, item: Item, send: (items: Item[]) => Promise<Result[]>): Promise<Result>;
  /** Tells the batch that this output has no more requests, so that the others need not wait for it. */
  leave(): void;
}

/**
 * Creates the slots of one batch. Requests are sent only once every slot is waiting or has left, so the contents of a
 * batch never depend on the order in which replies arrive.
 */
export function batchSlotsFor(count: number): BatchSlot[] {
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
