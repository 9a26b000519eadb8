import { createReadStream } from "node:fs";
import { isObject, parseJson } from "../base/json";
import { codeOf, Problem } from "../base/problem";
import { eventSchema, JOURNAL_FORMAT, type RunEvent } from "./events";
import { foldAll, type RunView } from "./view";

/** The complete lines of a file from an offset, a chunk at a time, so that a long journal never blocks its reader. */
export async function* linesOf(file: string, start = 0): AsyncGenerator<string[]> {
  let rest = "";
  try {
    for await (const chunk of createReadStream(file, { encoding: "utf8", start })) {
      const lines = (rest + chunk).split("\n");
      rest = lines.pop() ?? "";
      yield lines;
    }
  } catch (error) {
    if (codeOf(error) === "ENOENT")
      throw new Problem("There is no such journal. List the runs with: burnish runs", { file });
    throw error;
  }
}

/**
 * A journal's events, in batches. A line that is not JSON was torn by a kill, and is passed over:
 * the call that it held is paid for again, and everything else in it is worked out again.
 */
export async function* eventsOf(file: string): AsyncGenerator<RunEvent[]> {
  let line = 0;
  for await (const lines of linesOf(file)) {
    yield lines.flatMap((text) => {
      line++;
      const value = parseJson(text);
      return value === undefined ? [] : [parseEvent(value, file, line)];
    });
  }
}

function parseEvent(value: unknown, file: string, line: number): RunEvent {
  const parsed = eventSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  const newer = isObject(value) && typeof value.format === "number" && value.format > JOURNAL_FORMAT;
  throw new Problem(
    newer
      ? `A newer Burnish wrote this run (format ${value.format}). Update Burnish to open it.`
      : "This is not an event that this Burnish knows. Update Burnish, or restore the file if it was edited.",
    { file, line },
  );
}

export async function readEvents(file: string): Promise<RunEvent[]> {
  const batches: RunEvent[][] = [];
  for await (const events of eventsOf(file)) batches.push(events);
  return batches.flat();
}

export function requireView(view: RunView | undefined, file: string): RunView {
  if (!view) throw new Problem("This run was cut off before it began. Start a new one.", { file });
  return view;
}

export async function readView(file: string): Promise<RunView> {
  let view: RunView | undefined;
  for await (const events of eventsOf(file)) view = foldAll(view, events);
  return requireView(view, file);
}
