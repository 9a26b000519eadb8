import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { seeded } from "../src/base/random";
import { JOURNAL_FORMAT, type RunEvent, type Started } from "../src/runs/events";
import { Journal } from "../src/runs/journal";
import { createStore, runFolder } from "../src/runs/store";

export interface Size {
  job: "optimize" | "eval";
  cases: number;
  candidates: number;
}

interface Live {
  callsASecond: number;
  /** Called when the last few seconds of the run are left, which are written once it says `goOn`. */
  meanwhile(calls: number, goOn: () => void): Promise<void>;
}

/** The most validation cases that a search uses. Here no candidate is dropped early, so each has them all. */
const MOST_VALIDATION = 200;
const LIVE_SECONDS = 5;
const TICKS_A_SECOND = 10;

/** Writes a made-up run as the engine would. */
export async function writeRun(workspace: string, name: string, size: Size, live?: Live): Promise<void> {
  const store = path.join(workspace, ".burnish");
  createStore(store);
  const validation = size.job === "eval" ? size.cases : Math.min(MOST_VALIDATION, size.cases);
  const total = validation * size.candidates;
  const started: Started = {
    ...{ type: "started", format: JOURNAL_FORMAT, run: name, job: size.job, at: new Date().toISOString() },
    suite: `${name}.burnish.yaml`,
    parts: [{ name: "prompt", place: { file: `${name}.md` }, text: textOf(0) }],
    ...{ checks: ["equals"], models: { task: "made-up" }, fingerprint: {}, cache: false },
    plan: {
      ...{ cap: {}, searchCalls: total, estimate: { calls: total, usd: null, minutes: 1 } },
      cases: { train: size.cases - validation, validation, test: 0 },
    },
  };
  const journal = Journal.create(runFolder(store, name), started, () => undefined);
  let watching: Promise<void> | undefined;
  for (const event of eventsOf(size, validation)) {
    journal.emit(event);
    const { calls } = journal.view.usage;
    if (!live || event.type !== "call") continue;
    if (calls === total - LIVE_SECONDS * live.callsASecond)
      await new Promise<void>((goOn, fail) => {
        watching = live.meanwhile(calls, goOn);
        watching.catch(fail);
      });
    if (watching && calls % (live.callsASecond / TICKS_A_SECOND) === 0) await sleep(1000 / TICKS_A_SECOND);
  }
  journal.emit({ type: "ended", status: "finished", usage: journal.view.usage, elapsedMs: total });
  journal.close();
  await watching;
}

const textOf = (id: number): string =>
  Array.from(
    { length: 12 },
    (_, line) => `Rule ${line}: send a ticket about topic ${(id * line) % 7} to its team.`,
  ).join("\n");

function* eventsOf({ job, cases, candidates }: Size, validation: number): Generator<RunEvent> {
  const random = seeded(1, "run");
  for (let id = 0; id < cases; id++) {
    const input = `Ticket ${id}: my parcel has not come, though the page says that it was delivered on Monday.`;
    yield { type: "case", id, side: id < validation ? "validation" : "train", input, expected: "shipping" };
  }
  for (let id = 0; id < candidates; id++) {
    const parent = id === 0 ? null : id >> 1;
    yield {
      type: "candidate",
      id,
      parent,
      round: id,
      move: "reflect",
      reason: "Names a topic",
      texts: { prompt: textOf(id) },
    };
    for (let on = 0; on < validation; on++) {
      const score = Number(random() < 0.5 + id / candidates / 3);
      const output = score ? "shipping" : "billing";
      const reply = { text: output, cutOff: false, inputTokens: 200, outputTokens: 2, ms: 200 };
      yield {
        type: "call",
        request: `${id}-${on}`.padEnd(32, "0"),
        role: "task",
        reply,
        usd: null,
        cached: false,
        elapsedMs: id * validation + on,
      };
      yield {
        type: "result",
        candidate: id,
        case: on,
        output,
        score,
        checks: [score],
        feedback: 'Expected "shipping".',
        error: null,
        ms: 200,
      };
    }
    if (job === "optimize") yield { type: "rated", candidate: id, best: id };
  }
}
