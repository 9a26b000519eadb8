import type { EventOf, RunEvent } from "./events";

/** Whether a run ended because its cap was too small. */
export function endedAtCap(event: RunEvent): boolean {
  return event.type === "ended" && event.neededCap !== undefined;
}

/** The plans that a resumed run still follows. Those from before a stop at the cap were made for that cap. */
export function standingPlans(events: readonly RunEvent[]): EventOf<"planned">[] {
  return events.slice(events.findLastIndex(endedAtCap) + 1).filter((event) => event.type === "planned");
}
