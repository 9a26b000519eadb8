import { valueAtPath } from "../../base/dotted-path";
import { isObject, type Json, type JsonObject } from "../../base/json";
import { LIMITS } from "../../base/limits";
import { type Location, Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import type { ReadOptions } from "../readers/reader";
import { faultOfLine, isRecordedLine, LOG_COLUMNS, RECORDING_VERSION } from "../recorded/line";
import { objectsOf, type TraceFormat, type TraceSpan, UnreadableCall } from "./format";
import { bodies } from "./formats/bodies";
import { braintrust } from "./formats/braintrust";
import { chatLog } from "./formats/chat-log";
import { helicone } from "./formats/helicone";
import { langfuse } from "./formats/langfuse";
import { langSmith } from "./formats/langsmith";
import { mlflow } from "./formats/mlflow";
import { openTelemetry } from "./formats/opentelemetry";
import { wireCallOf } from "./request";

const FORMATS: readonly TraceFormat[] = [langSmith, braintrust, helicone, mlflow, langfuse, openTelemetry, bodies];
/** An API's page has its records in a list under one of these. */
const PAGE_KEYS = ["data", "runs", "events", "traces", "spans"];
/** Someone may have added these to an export by hand. */
const LABEL_COLUMNS = ["expected"];
const MOST_REASONS = 3;
const LINES_NAMED = 3;

/** A call as a line of a recording would have it. */
export interface ReadCall {
  line: JsonObject;
  location: Location;
  /** Other steps of this trace may add to the line: see `CallReader.completed`. */
  trace: string | undefined;
}

export function recordsIn(value: Json | undefined): Json[] {
  const page = isObject(value) && PAGE_KEYS.map((key) => objectsOf(value[key])).find((list) => list.some(isTrace));
  return page || [value ?? null];
}

export function isTrace(record: Json): boolean {
  return isRecordedLine(record) || (isObject(record) && FORMATS.some((format) => format.spansIn(record)));
}

/** Whether a record shows a request, which the row of a chat log does too. */
export const showsRequest = (record: Json): boolean =>
  isTrace(record) || (isObject(record) && chatLog.spansIn(record) !== undefined);

/** Turns the records of one file into calls, and counts those that cannot be read. */
export class CallReader {
  private readonly formats = new Set<TraceFormat>();
  private readonly faults = new Map<string, { rows: number; first: Location[] }>();
  private readonly aboutTraces = new Map<string, JsonObject>();
  private calls = 0;

  private readonly known: readonly TraceFormat[];
  private readonly paths: readonly string[];

  constructor({ paths = [], chatLogs }: Pick<ReadOptions, "paths" | "chatLogs"> = {}) {
    this.known = chatLogs ? [...FORMATS, chatLog] : FORMATS;
    this.paths = paths;
  }

  read(record: Json, location: Location): ReadCall[] {
    if (isTooDeep(record, LIMITS.nesting))
      return this.skip(`it is nested over ${LIMITS.nesting} levels deep`, location);
    if (isRecordedLine(record)) {
      const fault = faultOfLine(record);
      if (fault) return this.skip(fault, location);
      this.calls++;
      return [{ line: { ...record, ...this.columnsIn(record) }, location, trace: undefined }];
    }
    for (const format of [...this.formats, ...this.known]) {
      const spans = isObject(record) && format.spansIn(record);
      if (!spans) continue;
      this.formats.add(format);
      return spans.flatMap((span) => this.readSpan(span, span.source ?? record, location));
    }
    return this.skip("it is not a logged call, as the other rows are", location);
  }

  skip(reason: string, location: Location): [] {
    const fault = this.faults.get(reason) ?? { rows: 0, first: [] };
    this.faults.set(reason, fault);
    if (fault.rows++ < LINES_NAMED) fault.first.push(location);
    return [];
  }

  /** A call's line, with what the whole file says of its trace. */
  completed({ line, trace }: ReadCall): JsonObject {
    const about = trace === undefined ? undefined : this.aboutTraces.get(trace);
    return about ? { ...about, ...line } : line;
  }

  /** What the user should know once all is read. Throws if the file gave no call. */
  notices(file: string): string[] {
    const faults = [...this.faults].sort(([, a], [, b]) => b.rows - a.rows);
    const names = [...this.formats].map(({ name }) => name).join(" and ");
    const [[reason, commonest] = []] = faults;
    if (this.calls === 0)
      throw reason
        ? new Problem(`No call could be read. Here ${reason}.`, commonest?.first[0])
        : new Problem(`This is read as ${names}, and has no call to a chat model. Export the model's own spans too.`, {
            file,
          });
    const skipped = faults.slice(0, MOST_REASONS).map(([why, { rows, first }]) => {
      const lines = [...new Set(first.map(({ line }) => line))];
      const where = `${lines.length > 1 ? "lines" : "line"} ${lines.join(", ")}${rows > first.length ? " and on" : ""}`;
      return `${count(rows, "row")} left out, on ${where}: ${why}.`;
    });
    const more = faults.slice(MOST_REASONS).reduce((total, [, { rows }]) => total + rows, 0);
    const isRebuilt = [...this.formats].some((format) => ![bodies, helicone, chatLog].includes(format));
    return [
      ...(isRebuilt ? [`Read as ${names}. A request has only the settings and tools that its trace kept.`] : []),
      ...skipped,
      ...(more > 0 ? [`${count(more, "row")} left out for other reasons.`] : []),
    ];
  }

  private readSpan(span: TraceSpan, source: JsonObject, location: Location): ReadCall[] {
    const trace = span.trace ? String(span.trace) : undefined;
    const about = aboutOf(span);
    if (!span.call) {
      if (trace !== undefined && Object.keys(about).length > 0)
        this.aboutTraces.set(trace, { ...this.aboutTraces.get(trace), ...about });
      return [];
    }
    try {
      const logged = span.call();
      const { api, request, response, model } = wireCallOf(logged);
      const service = SERVICES.find((each) => String(logged.vendor).includes(each));
      const line = {
        ...span.columns,
        ...about,
        ...this.columnsIn(source),
        ...{ version: RECORDING_VERSION, api, request },
        ...(response && { response }),
        ...(model && { model }),
        ...(service && { service }),
      };
      this.calls++;
      return [{ line, location, trace }];
    } catch (error) {
      if (error instanceof UnreadableCall) return this.skip(error.message, location);
      throw error;
    }
  }

  private columnsIn(source: JsonObject): JsonObject {
    const found = [...LABEL_COLUMNS, ...this.paths].map((path) => [path, valueAtPath(source, path) ?? null] as const);
    return Object.fromEntries(found.filter(([, value]) => value !== null && value !== ""));
  }
}

const SERVICES = ["azure", "gemini"];

function aboutOf({ conversation, user, ratings = {} }: TraceSpan): JsonObject {
  const given = Object.entries(ratings).filter(([, value]) => value !== null && value !== "");
  return {
    ...(conversation && { [LOG_COLUMNS.conversation]: conversation }),
    ...(user && { [LOG_COLUMNS.user]: user }),
    ...(given.length > 0 && { [LOG_COLUMNS.ratings]: Object.fromEntries(given) }),
  };
}

function isTooDeep(value: Json | undefined, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isTooDeep(inner, levels - 1));
}
