import * as z from "zod";
import { parseJson } from "../../base/json";
import { variable } from "../../providers/settings/environment";
import type { RunView } from "../../runs/view";
import type { Tracking } from "./section";
import { summaryOf } from "./summary";
import { request, type TrackerContext, TrackerRefused, variablesAt } from "./tracker";

const ADDRESS = "MLFLOW_TRACKING_URI";
/** MLflow takes at most 1,000 items in a batch. */
const METRICS_AT_ONCE = 900;
const created = z.object({ experiment_id: z.string() });
const runSchema = z.object({ run: z.object({ info: z.object({ run_id: z.string(), artifact_uri: z.string() }) }) });

function authorization(url: string, context: TrackerContext): Record<string, string> {
  const of = (name: string): string | undefined =>
    variable(`MLFLOW_TRACKING_${name}`, variablesAt(ADDRESS, url, context));
  if (of("USERNAME"))
    return { authorization: `Basic ${Buffer.from(`${of("USERNAME")}:${of("PASSWORD") ?? ""}`).toString("base64")}` };
  return of("TOKEN") ? { authorization: `Bearer ${of("TOKEN")}` } : {};
}

/** Records a run through MLflow's REST API. */
export async function toMlflow(
  { url: given, experiment }: NonNullable<Tracking["mlflow"]>,
  view: RunView,
  context: TrackerContext,
): Promise<void> {
  const url = (given ?? variable(ADDRESS, context))?.replace(/\/+$/, "");
  if (!url?.startsWith("http"))
    throw new Error(`it has no server. Give its "url", or set ${ADDRESS} to an http address`);
  const auth = authorization(url, context);
  const headers = { ...auth, "content-type": "application/json" };
  const call = async (route: string, body?: object): Promise<unknown> =>
    parseJson(
      await request(
        `${url}/api/2.0/mlflow/${route}`,
        { method: body ? "POST" : "GET", headers, body: JSON.stringify(body) },
        context,
      ),
    );

  const { experiment_id } = await call(
    `experiments/get-by-name?experiment_name=${encodeURIComponent(experiment)}`,
  ).then(
    (found) => z.object({ experiment: created }).parse(found).experiment,
    async (error: unknown) => {
      if (error instanceof TrackerRefused && error.status === 404)
        return created.parse(await call("experiments/create", { name: experiment }));
      throw error;
    },
  );
  const { name, params, metrics, curve, files } = summaryOf(view);
  const timestamp = Date.now();
  const start_time = Date.parse(view.started.at);
  const { run_id, artifact_uri } = runSchema.parse(
    await call("runs/create", { experiment_id, run_name: name, start_time }),
  ).run.info;
  await call("runs/log-batch", { run_id, params: Object.entries(params).map(([key, value]) => ({ key, value })) });
  const points = [
    ...Object.entries(metrics).map(([key, value]) => ({ key, value, timestamp, step: 0 })),
    ...curve.map((value, step) => ({ key: "best_validation", value, timestamp, step })),
  ];
  for (let at = 0; at < points.length; at += METRICS_AT_ONCE)
    await call("runs/log-batch", { run_id, metrics: points.slice(at, at + METRICS_AT_ONCE) });
  await call("runs/update", { run_id, status: "FINISHED", end_time: timestamp });

  // A server that keeps its artifacts in a bucket of the user's cannot take them from us.
  const place = /^mlflow-artifacts:(?:\/\/[^/]*)?(\/.+)/.exec(artifact_uri)?.[1];
  for (const [file, body] of Object.entries(place ? files : {}))
    await request(
      `${url}/api/2.0/mlflow-artifacts/artifacts${place}/${file}`,
      { method: "PUT", headers: { ...auth, "content-type": "application/octet-stream" }, body },
      context,
    );
}
