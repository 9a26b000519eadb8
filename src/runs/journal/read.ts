import { createReadStream } from "node:fs";
import path from "node:path";
import { StringDecoder } from "node:string_decoder";
import { isObject, parseJson } from "../../base/json";
import { codeOf, Problem } from "../../base/problem";
import { type EventOf, eventSchema, JOURNAL_FORMAT, type RunEvent } from "../events";
import { withMoves } from "../moves";
import { storeOf } from "../store";
import { foldAll, type RunView } from "../view";

/** Reads a journal a chunk at a time, so a long one never blocks, and goes on from there as it grows. */
export class JournalReader {
  private readonly decoder = new StringDecoder("utf8");
  private unfinished = "";
  private line = 0;

  constructor(
    private readonly file: string,
    private offset = 0,
    /** Only the lines that hold this text are parsed. */
    private readonly holding = "",
  ) {}

  /**
   * The events written since the last call, in batches. A line that is not JSON was torn by a kill, and is
   * skipped: a call in that line is paid for again, and anything else is worked out again.
   */
  async *events(): AsyncGenerator<RunEvent[]> {
    const stream = createReadStream(this.file, { start: this.offset });
    try {
      for await (const chunk of stream) {
        this.offset += chunk.length;
        const lines = (this.unfinished + this.decoder.write(chunk)).split("\n");
        this.unfinished = lines.pop() ?? "";
        yield lines.flatMap((text) => this.parse(text) ?? []);
      }
    } catch (error) {
      throw codeOf(error) === "ENOENT"
        ? new Problem("There is no such journal. It may have been deleted.", { file: this.file })
        : error;
    } finally {
      // A stream that is left early closes later, and until then Windows cannot remove the run's folder.
      if (!stream.closed) await new Promise<void>((resolve) => stream.destroy().once("close", resolve));
    }
  }

  private parse(text: string): RunEvent | undefined {
    this.line++;
    if (!text.includes(this.holding)) return undefined;
    const value = parseJson(text);
    if (!isObject(value)) return undefined;
    const parsed = eventSchema.safeParse(value);
    if (parsed.data?.type === "started") return withMoves(parsed.data, storeOf(path.dirname(this.file)));
    if (parsed.success) return parsed.data;
    throw new Problem(
      typeof value.format === "number" && value.format > JOURNAL_FORMAT
        ? `A newer Burnish wrote this run (format ${value.format}). Update Burnish to open it.`
        : "This is not an event that this Burnish knows. Update Burnish, or restore the file if it was edited.",
      { file: this.file, line: this.line },
    );
  }
}

export async function readEvents(file: string, offset = 0): Promise<RunEvent[]> {
  const batches: RunEvent[][] = [];
  for await (const events of new JournalReader(file, offset).events()) batches.push(events);
  return batches.flat();
}

export async function readResults(file: string, candidate: number): Promise<RunEvent[]> {
  const results: RunEvent[] = [];
  for await (const events of new JournalReader(file, 0, `"candidate":${candidate}`).events())
    results.push(...events.filter((event) => event.type === "result" && event.candidate === candidate));
  return results;
}

export async function readCandidates(file: string): Promise<EventOf<"candidate">[]> {
  const candidates: EventOf<"candidate">[] = [];
  for await (const events of new JournalReader(file, 0, '"type":"candidate"').events())
    candidates.push(...events.filter((event) => event.type === "candidate"));
  return candidates;
}

export function requireView(view: RunView | undefined, file: string): RunView {
  if (!view) throw new Problem("This run was cut off before it began. Start a new one.", { file });
  return view;
}

export async function readView(file: string): Promise<RunView> {
  let view: RunView | undefined;
  for await (const events of new JournalReader(file).events()) view = foldAll(view, events);
  return requireView(view, file);
}
