import { execFile, spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { freePort } from "../../scripts/free-port";
import { pythonWith } from "../../scripts/python";
import { bestOf } from "../../src/runs/view";
import { burnish, CLEAN_ENV } from "../support/cli";
import { folderWith, project } from "../support/project";
import { PROMPT, perfect, sort } from "../support/sorting-task";

// What Burnish hands to other tools, read by those tools. Their install takes minutes, so this is `npm run test:peers`.

const QUIET = { MLFLOW_DISABLE_TELEMETRY: "true", LITELLM_LOCAL_MODEL_COST_MAP: "True", WANDB_MODE: "offline" };
const env = { ...CLEAN_ENV, ...QUIET };
let python;
beforeAll(async () => {
  python = await pythonWith("peers", path.join(__dirname, "requirements.txt"));
});

/** Runs Python in a user's folder, and gives the value of its `out`. */
async function evaluated(user, code, more = {}) {
  const script = `import json\n${code.replace(/^ {4}/gm, "")}\nprint(json.dumps(out))`;
  const { stdout } = await promisify(execFile)(python, ["-c", script], { cwd: user.root, env: { ...env, ...more } });
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

test("LangChain loads the template, and makes the messages that Burnish sent", async () => {
  const user = await project({ files: { "sort.md": `Answer as {"bin": "…"}. ${PROMPT}` } });
  await user.evaluate();
  await burnish(user, "export last --format langchain --out prompt.json");
  const messages = await evaluated(
    user,
    `from langchain_core.load import loads
    from langchain_core.messages import convert_to_openai_messages
    template = loads(open("prompt.json", encoding="utf-8").read())
    out = convert_to_openai_messages(template.format_messages(parcel="parcel-7"))`,
  );
  expect(messages).toEqual(user.endpoint.requests.find(({ text }) => /parcel-7\b/.test(text)).messages);
});

test("DSPy loads the state, and makes messages with the winner's instructions and examples", async () => {
  const answer = (request) => (request.text.match(/parcel-/g).length > 1 ? perfect(request) : sort(request));
  const user = await project({ answer, suite: { strategy: "bootstrap" } });
  const { prompt } = bestOf((await user.optimize()).view).texts;
  await burnish(user, "export last --format dspy --out state.json");
  const [messages, demos] = await evaluated(
    user,
    `import dspy
    program = dspy.Predict("parcel -> output")
    program.load("state.json")
    messages = dspy.ChatAdapter().format(program.signature, program.demos, {"parcel": "parcel-1000"})
    out = [repr(messages), [demo["parcel"] for demo in program.demos]]`,
  );
  expect(demos).toEqual(prompt.match(/parcel-\d+/g));
  for (const piece of ["Sort the parcel.", ...demos]) expect(messages).toContain(piece);
});

test("a real MLflow server gets the run, and reads its OpenTelemetry trace", async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const args = `-m mlflow server --host 127.0.0.1 --port ${port} --workers 1 --backend-store-uri sqlite:///store.db`;
  const server = spawn(python, args.split(" "), { cwd: folderWith({}).root, env, detached: true, stdio: "ignore" });
  onTestFinished(() => process.kill(-server.pid, "SIGKILL"));
  await vi.waitFor(() => fetch(`${url}/health`), { timeout: 180_000, interval: 1000 });

  const user = await project({ suite: { tracking: { mlflow: { experiment: "parcels" }, otel: true } } });
  const variables = {
    MLFLOW_TRACKING_URI: url,
    OTEL_EXPORTER_OTLP_ENDPOINT: url,
    OTEL_EXPORTER_OTLP_HEADERS: "x-mlflow-experiment-id=0",
  };
  const report = vi.fn();
  const { view } = await user.optimize({ env: variables, report });
  expect(report).not.toHaveBeenCalled();
  const seen = await evaluated(
    user,
    `import mlflow
    [run] = mlflow.search_runs(experiment_names=["parcels"], output_format="list")
    [trace] = mlflow.search_traces(locations=["0"], return_type="list")
    out = {
      "status": run.info.status, "params": run.data.params, "metrics": run.data.metrics,
      "prompt": mlflow.artifacts.load_dict(run.info.artifact_uri + "/prompt.json"),
      "spans": len(trace.data.spans), "tokens": trace.info.token_usage,
    }`,
    { MLFLOW_TRACKING_URI: url },
  );
  expect(seen).toMatchObject({
    status: "FINISHED",
    params: { verdict: "better", model: "mock" },
    metrics: { test_after: view.ended.test.after, calls: view.usage.calls, best_validation: 1 },
    prompt: bestOf(view).texts,
    spans: view.usage.calls + 1,
    tokens: { input_tokens: view.usage.inputTokens, output_tokens: view.usage.outputTokens },
  });
});

test("the Weights & Biases client records the run, offline", async () => {
  const user = await project({ suite: { tracking: { wandb: { project: "parcels" } } } });
  const report = vi.fn();
  const { folder } = await user.optimize({ env: { ...env, BURNISH_PYTHON: python }, report });
  expect(report).not.toHaveBeenCalled();
  const kept = path.join(path.relative(user.root, folder), "wandb/latest-run");
  const record = user.read(
    path.join(
      kept,
      readdirSync(user.path(kept)).find((name) => name.endsWith(".wandb")),
    ),
  );
  for (const piece of ["parcels", "test_after", "best_validation", "report.html"]) expect(record).toContain(piece);
});
