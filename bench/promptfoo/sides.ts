import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { parse, stringify } from "yaml";
import * as z from "zod";
import { asText, isObject, type Json, type JsonObject, parseJson } from "../../src/base/json";
import { type Example, idOf } from "./examples";
import { JUDGE, type Sent, withMock } from "./mock";

/** Runs an example in each tool, in a scratch copy whose models all lead to the mock. */

export interface Outcome {
  /** Why there are no results. */
  refusal?: string;
  /** The results of the first prompt on the first provider. */
  cases: {
    output: string | null;
    result: "pass" | "fail" | "error" | "unscored";
    score: number | null;
    detail: string;
  }[];
  notices: string[];
  sent: Sent[];
}

/** Both tools know its price, which the assertion `cost` needs. */
const MODEL = "gpt-4o-mini";
const TSX = pathToFileURL(require.resolve("tsx")).href;
const SECONDS = 240;
const OPENAI_TEXT = /^openai:(?:(?:chat|responses):)?[^:]+$/;
const OFFLINE = ["TELEMETRY", "UPDATE", "SHARING", "REMOTE_GENERATION", "REDTEAM_REMOTE_GENERATION"];

function providersOf({ config, file }: Example): Json[] {
  return [config?.providers ?? config?.targets ?? []].flat().flatMap((provider): Json[] => {
    const named = /^file:\/\/(.*\.(?:ya?ml|json))$/.exec(idOf(provider))?.[1];
    const own = named && path.join(path.dirname(file), named);
    return own && existsSync(own) ? [parse(readFileSync(own, "utf8"))].flat() : [provider];
  });
}

/** Whether the first provider is OpenAI's, which both tools then call as it is written. */
export function isAsWritten(example: Example): boolean {
  return !example.config || OPENAI_TEXT.test(idOf(providersOf(example)[0]));
}

function asFunction(tool: Json): Json {
  if (!isObject(tool) || !tool.input_schema) return tool;
  const { input_schema: parameters, ...named } = tool;
  return { type: "function", function: { ...named, parameters } };
}

/** Any other provider becomes the mock's model. It keeps its settings, with Anthropic's schema and tools in OpenAI's form. */
function onMock(provider: Json): Json {
  const id = idOf(provider);
  // The file is missing, which each tool should find out.
  if (/^file:.*\.ya?ml$/.test(id)) return provider;
  const own = isObject(provider) ? (provider.id ? provider : provider[id]) : undefined;
  const { config, ...options } = isObject(own) ? own : {};
  const settings = Object.entries(isObject(config) ? config : {}).filter(([key]) => !/^api[A-Z]/.test(key));
  const { output_format: format, tools, ...others } = Object.fromEntries(settings);
  const schema = isObject(format) && {
    type: "json_schema",
    json_schema: { name: "reply", schema: format.schema ?? {} },
  };
  return {
    label: id,
    ...options,
    id: OPENAI_TEXT.test(id) ? id : `openai:chat:${MODEL}`,
    config: {
      ...others,
      ...(tools && { tools: Array.isArray(tools) ? tools.map(asFunction) : tools }),
      ...(schema && { response_format: schema }),
    },
  };
}

/** Both tools get the mock's judge and embedder, and lose those that single tests or assertions name. */
function withMockJudge(config: JsonObject, folder: string): JsonObject {
  const cleared = (value: Json | undefined): Json =>
    JSON.parse(JSON.stringify(value ?? {}, (key, each) => (key === "provider" ? undefined : each)));
  const { defaultTest: given, tests } = config;
  const read = typeof given === "string" ? readFileSync(path.join(folder, given.replace("file://", "")), "utf8") : "";
  const defaults = cleared(read ? parse(read) : given);
  const { options, ...rest } = isObject(defaults) ? defaults : {};
  const provider = { text: `openai:chat:${JUDGE}`, embedding: "openai:embedding:mock-embedder" };
  return {
    ...config,
    ...(tests && { tests: cleared(tests) }),
    defaultTest: { ...rest, options: { ...(isObject(options) && options), provider } },
  };
}

/** The words that a config's assertions look for. Without them in the replies, nearly every case would fail. */
function wordsIn(value: Json | undefined): string[] {
  if (Array.isArray(value)) return value.flatMap(wordsIn);
  if (!isObject(value)) return [];
  const looksFor = /^i?contains(?:-any|-all)?$/.test(asText(value.type ?? ""));
  return looksFor ? [value.value ?? []].flat().map(asText) : Object.values(value).flatMap(wordsIn);
}

interface Ran {
  printed: string;
  errors: string;
}

function inCopy(
  example: Example,
  changes: JsonObject,
  work: (run: (args: string[]) => Promise<Ran>, folder: string, url: string) => Promise<Omit<Outcome, "sent">>,
): Promise<Outcome> {
  return withMock(wordsIn(example.config), async (url) => {
    const home = mkdtempSync(path.join(tmpdir(), "burnish-promptfoo-"));
    const [top = "", ...below] = example.name.split("/");
    const cwd = path.join(home, path.dirname(example.name));
    cpSync(path.resolve(example.file, ...below.map(() => "..")), path.join(home, top), { recursive: true });
    if (example.config) {
      const { targets, ...config } = withMockJudge(example.config, cwd);
      const text = stringify({ ...config, ...(targets && { providers: targets }), ...changes }, { lineWidth: 0 });
      writeFileSync(path.join(home, example.name), text);
    }
    const env = {
      ...Object.fromEntries(OFFLINE.map((what) => [`PROMPTFOO_DISABLE_${what}`, "1"])),
      ...{ PATH: process.env.PATH, HOME: home, OPENAI_BASE_URL: url, OPENAI_API_KEY: "mock", NO_COLOR: "1" },
      PROMPTFOO_PYTHON: "python3",
      // promptfoo reports that its telemetry is off. The mock refuses to pass that on.
      HTTPS_PROXY: new URL(url).origin,
    };
    const run = (args: string[]): Promise<Ran> =>
      new Promise((resolve) => {
        const options = { cwd, env, timeout: SECONDS * 1000, maxBuffer: 2 ** 28 };
        execFile(process.execPath, args, options, (_, printed, errors) => resolve({ printed, errors }));
      });
    try {
      return await work(run, cwd, url);
    } finally {
      rmSync(home, { recursive: true, force: true });
    }
  });
}

const theirs = z.object({
  promptIdx: z.number(),
  testIdx: z.number(),
  success: z.boolean(),
  score: z.number().nullable(),
  failureReason: z.number(),
  error: z.string().nullish(),
  response: z.object({ output: z.json().optional() }).nullish(),
  testCase: z.object({ assert: z.array(z.unknown()).optional() }),
});
const ERROR = 2;

export function runPromptfoo(example: Example, script: string): Promise<Outcome> {
  const providers = providersOf(example).map(onMock);
  const { tests } = example.config ?? {};
  const areNamed = JSON.stringify(tests ?? "").includes('"providers"');
  return inCopy(example, { providers: areNamed ? providers : providers.slice(0, 1) }, async (run, folder) => {
    const flags = ["--no-cache", "--no-table", "--no-progress-bar", "--no-share", "-o", "results.out.json"];
    // promptfoo needs a loader for TypeScript.
    const loader = readdirSync(folder).some((name) => /\.[cm]?ts$/.test(name)) ? ["--import", TSX] : [];
    const { printed, errors } = await run([...loader, script, "eval", "-c", path.basename(example.file), ...flags]);
    const file = path.join(folder, "results.out.json");
    if (!existsSync(file)) return { refusal: `${printed}${errors}`.slice(-600), cases: [], notices: [] };
    const cases = z
      .array(theirs)
      .parse(JSON.parse(readFileSync(file, "utf8")).results.results)
      .filter(({ promptIdx }) => promptIdx === 0)
      .sort((a, b) => a.testIdx - b.testIdx)
      .map(({ success, score, failureReason, error, response, testCase }): Outcome["cases"][number] => ({
        output: response?.output === undefined ? null : asText(response.output),
        result: failureReason === ERROR ? "error" : !success ? "fail" : testCase.assert?.length ? "pass" : "unscored",
        score,
        detail: error?.slice(0, 300) ?? "",
      }));
    const ran = cases.some(({ result }) => result !== "error");
    return { refusal: ran ? undefined : (cases[0]?.detail ?? "no cases"), cases, notices: [] };
  });
}

const ours = z.object({
  notices: z.array(z.string()).default([]),
  cases: z.array(
    z.object({
      output: z.string().nullable(),
      score: z.number().nullable(),
      pass: z.boolean().nullable(),
      error: z.string().nullable(),
      feedback: z.string(),
    }),
  ),
});

export function runBurnish(example: Example, script: string): Promise<Outcome> {
  return inCopy(example, {}, async (run, _, url) => {
    const flags = [...(isAsWritten(example) ? [] : ["--model", MODEL]), "--base-url", url, "--no-cache", "--json"];
    const { printed, errors } = await run([script, "eval", path.basename(example.file), ...flags]);
    const { cases = [], notices = [] } = ours.safeParse(parseJson(printed)).data ?? {};
    if (cases.every(({ output }) => output === null))
      return { refusal: cases[0]?.error ?? `${errors}${printed}`.trim().slice(0, 600), cases: [], notices };
    return {
      notices,
      cases: cases.map(({ output, score, pass, error, feedback }) => ({
        output,
        result: error ? "error" : score === null ? "unscored" : pass ? "pass" : "fail",
        score,
        detail: (error ?? feedback).slice(0, 300),
      })),
    };
  });
}
