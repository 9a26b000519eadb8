import type { RunEvent } from "../runs/events";

/** With `--log json`, each line of standard error is one JSON object. Scripts rely on its keys. */

let asJson = false;

export function logAsJson(wanted: boolean): void {
  asJson = wanted;
}

export function logsJson(): boolean {
  return asJson;
}

export function log(level: "info" | "warn" | "error", event: string, fields: object): void {
  process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), level, event, ...fields })}\n`);
}

/** Figures and ids. Logs get shared, so prompts, cases and outputs stay in the journal. */
function fieldsOf(event: RunEvent): object | undefined {
  switch (event.type) {
    case "started":
      return { job: event.job, suite: event.suite, models: event.models, plan: event.plan };
    case "call": {
      const { inputTokens, outputTokens, ms } = event.reply;
      return {
        role: event.role,
        model: event.model,
        cached: event.cached,
        inputTokens,
        outputTokens,
        ms,
        usd: event.usd,
      };
    }
    case "result":
      return { candidate: event.candidate, case: event.case, score: event.score, error: event.error ?? undefined };
    case "candidate":
      return { candidate: event.id, parent: event.parent, round: event.round, move: event.move };
    case "resumed":
    case "planned":
    case "notice":
    case "pause":
    case "call-failed":
    case "rated":
    case "searched":
    case "ended": {
      const { type, ...fields } = event;
      return fields;
    }
    default:
      return undefined;
  }
}

export function logEvent(run: string | undefined, event: RunEvent): void {
  const fields = fieldsOf(event);
  const troubled =
    event.type === "call-failed" ||
    event.type === "notice" ||
    event.type === "pause" ||
    (event.type === "ended" && event.status !== "finished");
  if (fields) log(troubled ? "warn" : "info", event.type, { run, ...fields });
}
