import { ProtobufTraceSerializer } from "@opentelemetry/otlp-transformer";
import { variable } from "../../providers/settings/environment";
import { readEvents } from "../../runs/journal/read";
import { journalIn } from "../../runs/store";
import type { RunView } from "../../runs/view";
import type { Tracking } from "./section";
import { spansOf } from "./spans";
import { request, type TrackerContext, variablesAt } from "./tracker";

const [ADDRESS, TRACES_ADDRESS] = ["OTEL_EXPORTER_OTLP_ENDPOINT", "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"];
const SPANS_AT_ONCE = 512;

function headersIn(list = ""): Record<string, string> {
  const pairs = list.split(",").filter((pair) => pair.includes("="));
  return Object.fromEntries(
    pairs.map((pair) => [
      pair.slice(0, pair.indexOf("=")).trim(),
      decodeURIComponent(pair.slice(pair.indexOf("=") + 1).trim()),
    ]),
  );
}

/** OTLP over HTTP, through the shell's own `fetch` and so through the user's proxy. */
export async function toOtel(
  { url: given }: NonNullable<Tracking["otel"]>,
  view: RunView,
  folder: string,
  context: TrackerContext,
): Promise<void> {
  const name = given === undefined && variable(TRACES_ADDRESS, context) ? TRACES_ADDRESS : ADDRESS;
  const address = given ?? variable(name, context);
  if (address === undefined) throw new Error(`it has no endpoint. Give its "url", or set ${ADDRESS}`);
  const url = name === TRACES_ADDRESS ? address : address.replace(/(?:\/v1\/traces)?\/*$/, "/v1/traces");
  const own = variablesAt(name, address, context);
  const listed = variable("OTEL_EXPORTER_OTLP_TRACES_HEADERS", own) ?? variable("OTEL_EXPORTER_OTLP_HEADERS", own);
  const headers = { ...headersIn(listed), "content-type": "application/x-protobuf" };

  const spans = spansOf(view, await readEvents(journalIn(folder)), variable("OTEL_SERVICE_NAME", context) ?? "burnish");
  for (let at = 0; at < spans.length; at += SPANS_AT_ONCE) {
    const body = new Uint8Array(ProtobufTraceSerializer.serializeRequest(spans.slice(at, at + SPANS_AT_ONCE)) ?? []);
    await request(url, { method: "POST", headers, body }, context);
  }
}
