import { setTimeout as sleep } from "node:timers/promises";
import type { RunEvent } from "../events";
import { journalIn } from "../store";
import { writerOf } from "./lock";
import { JournalReader } from "./read";

export interface Update {
  events: RunEvent[];
  /** The process that is writing the run, if one is. */
  writer: number | undefined;
  /** More was written already, and follows at once. */
  isPartial: boolean;
}

/** The first polls are quick, since a run that the cache answers is over by then. */
const POLL_MS = { first: 30, live: 150, idle: 600 };
const QUICK_POLLS = 15;
const MOST_HELD = 5000;

/**
 * A run's events from `offset` in its journal, and then as they are written, whichever process writes them. Ends on
 * `signal`.
 */
export async function* follow(folder: string, signal: AbortSignal, offset = 0): AsyncGenerator<Update> {
  const reader = new JournalReader(journalIn(folder), offset);
  let told: number | undefined;
  for (let polls = 0; !signal.aborted; polls++) {
    // The writer is looked up before the read and reported after it. So when no writer is reported, no event is left
    // unread.
    const writer = writerOf(folder);
    let [held, hasRead]: [RunEvent[], boolean] = [[], false];
    for await (const events of reader.events()) {
      if (signal.aborted) return;
      told ??= writer;
      hasRead = true;
      held = held.concat(events);
      if (held.length >= MOST_HELD) yield { events: held.splice(0), writer: told, isPartial: true };
    }
    // Part of a journal would look like a run that was cut off, or one that has made fewer calls.
    if (hasRead) yield { events: held, writer: told, isPartial: false };
    if (writer !== told) yield { events: [], writer, isPartial: false };
    told = writer;
    const whileLive = polls < QUICK_POLLS ? POLL_MS.first : POLL_MS.live;
    await sleep(writer === undefined ? POLL_MS.idle : whileLive, undefined, { signal }).catch(() => undefined);
  }
}
