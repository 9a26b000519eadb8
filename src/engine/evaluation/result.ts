import type { EventOf } from "../../runs/events";

/** How one candidate did on one case. It has a score or an error, never both. */
export interface Result extends Omit<EventOf<"result">, "type" | "candidate" | "case"> {
  usd: number;
  /** The calls of every role. */
  calls: number;
}
