import path from "node:path";
import { asText, type JsonObject } from "../../base/json";
import { didNotStart, type Launch, runProgram } from "../../base/processes/run-program";
import { count, shortened } from "../../base/text/wording";
import type { Case } from "../../cases/case";
import type { Part, Texts } from "../../prompts/part";
import { tokenPattern } from "../../prompts/templates/template";
import type { Answer, Ask, ProgramOutput } from "../../providers/answer";
import { CallError } from "../../providers/call-error";
import { type ChatRequest, estimatedReply, requestDigest } from "../../providers/provider";
import type { ModelFamily } from "../../providers/shared/generations";
import { RunInterrupted } from "../../runs/interruption";
import { combineAnswers, type Program, type ProgramContext, stepOf } from "../program";
import { perRun, type ResourceScope } from "../resource-scope";
import { LoopbackServer } from "./loopback";
import { ScratchCopies, type ScratchProject } from "./scratch";

export interface CustomProgramConfig extends ScratchProject {
  command: string;
  /** The suite's folder. The command runs in the copy of this folder. */
  folder: string;
  columns: readonly string[];
  /** Set if the command is an agent that calls its own model: the column that it gets as plain text. */
  request: string | undefined;
  timeoutSeconds: number;
  concurrency: number;
  calls: number;
  maxCalls: number;
  /** Whether its requests are passed on untranslated where they can be. */
  relays: boolean;
  /** The maker of the task model, whose own SDK is pointed at the gate too. OpenAI's always is. */
  family: ModelFamily | undefined;
  /** Its embeddings go to the suite's `embedder`, and not to the task model's endpoint. */
  embeds: boolean;
}

/** The variables that point a program's SDKs at the gate. */
function sdkVariables(origin: string, token: string, family: ModelFamily | undefined): Record<string, string> {
  return {
    ...{ OPENAI_BASE_URL: `${origin}/v1`, OPENAI_API_BASE: `${origin}/v1`, OPENAI_API_KEY: token },
    // The Agents SDK would send every case to OpenAI's trace store.
    OPENAI_AGENTS_DISABLE_TRACING: "1",
    ...(family === "claude" && { ANTHROPIC_BASE_URL: origin, ANTHROPIC_API_URL: origin, ANTHROPIC_API_KEY: token }),
    ...(family === "gemini" && { GOOGLE_GEMINI_BASE_URL: origin, GEMINI_API_KEY: token, GOOGLE_API_KEY: token }),
  };
}

/** The folder and the environment that a command gets in a copy of the project. */
export function placeInCopy(
  copy: string,
  { root, folder }: Pick<CustomProgramConfig, "root" | "folder">,
  env: Launch["env"],
): Pick<Launch, "cwd" | "env"> {
  const cwd = path.join(copy, path.relative(root, folder));
  // Without these, Python could load a stale .pyc for a file that was rewritten within a second, or import an
  // editable install instead of the copy.
  const python = {
    PYTHONDONTWRITEBYTECODE: "1",
    PYTHONPATH: [copy, path.join(copy, "src"), env.PYTHONPATH].filter(Boolean).join(path.delimiter),
  };
  return { cwd, env: { ...env, ...python, PWD: cwd } };
}

/** The likely role of each part that the user's own code fills and sends. */
export function rolesOfUnfilled(parts: readonly Part[]): Program["roles"] {
  return new Map(
    parts.map(({ name, role, template }) => [
      name,
      role === "system" || template.variables.length === 0 ? "system" : "user",
    ]),
  );
}

/** Runs the user's command, unchanged, in a scratch copy of their project with the candidate written in. */
export function customProgram(config: CustomProgramConfig): Program {
  const { command, folder, root, parts, columns, request, timeoutSeconds, maxCalls } = config;
  const scratch = perRun((resources) => {
    const copies = new ScratchCopies(config, config.concurrency);
    resources.atEnd(() => copies.remove());
    return copies;
  });
  const loopback = perRun((resources) => {
    const endpoint = new LoopbackServer();
    resources.atEnd(() => endpoint.close());
    return endpoint;
  });
  // The program never sees the expected answer.
  const caseOf = ({ values }: Case): JsonObject =>
    Object.fromEntries(Object.entries(values).filter(([column]) => columns.includes(column)));
  const chatRequest = (texts: Texts, on: Case): ChatRequest => ({
    messages: [
      { role: "system", content: JSON.stringify([command, parts.map(({ name, text }) => texts[name] ?? text)]) },
      { role: "user", content: JSON.stringify(caseOf(on)) },
    ],
  });

  const launch = (
    texts: Texts,
    input: string,
    env: ResourceScope["env"],
    resources: ResourceScope,
    abort: AbortSignal,
  ): Promise<string> =>
    scratch(resources).withCandidate(texts, (copy) =>
      resources.guard("The program", timeoutSeconds, async (signal) => {
        const place = placeInCopy(copy, config, resources.env);
        const { status, stdout, stderr } = await runProgram({
          command,
          cwd: place.cwd,
          env: { ...place.env, ...env },
          input,
          signal: AbortSignal.any([signal, abort]),
        });
        const said = shortened(resources.clean(stderr.replaceAll(copy, root)).trim(), 600);
        if (didNotStart(status))
          throw new RunInterrupted("errors", `The program cannot start: ${said}`, 'Check its "command"');
        if (status !== 0) throw new Error(`it ended with exit code ${status}. ${said}`.trim());
        return resources.clean(stdout, 16).replace(/\r?\n$/, "");
      }),
    );

  async function runTraced(
    texts: Texts,
    on: Case,
    { ask, askEmbedder, trace, resources }: ProgramContext,
  ): Promise<ProgramOutput> {
    const failing = new AbortController();
    const asked: { chatRequest: ChatRequest; answer: Promise<Answer> }[] = [];
    const served: Ask = (own) => {
      if (asked.length >= maxCalls)
        throw new CallError(
          "request",
          `The program made over ${count(maxCalls, "call")} for one case. Raise its "maxCalls".`,
        );
      // A program that repeats a request wants a new sample, not the cached reply.
      const sample = asked.filter(
        (each) => requestDigest("", { ...each.chatRequest, sample: 0 }) === requestDigest("", own),
      ).length;
      const answer =
        own.relayed?.api === "embeddings" ? ((config.embeds && askEmbedder) || ask)(own) : ask({ ...own, sample });
      asked.push({ chatRequest: own, answer });
      return answer;
    };
    const answers: Answer[] = [];
    let text: string;
    try {
      const client = { ask: served, relays: config.relays, failed: (error: unknown) => failing.abort(error) };
      text = await loopback(resources).admit(client, (origin, token) => {
        const direct = ["127.0.0.1", resources.env.NO_PROXY ?? resources.env.no_proxy].filter(Boolean).join(",");
        const env = { ...sdkVariables(origin, token, config.family), NO_PROXY: direct, no_proxy: direct };
        return launch(texts, `${JSON.stringify(caseOf(on))}\n`, env, resources, failing.signal);
      });
    } finally {
      // A call that the program did not wait for is still paid for, so it is recorded too.
      for (const [at, { chatRequest: own, answer }] of asked.entries()) {
        const given = await answer.catch(() => undefined);
        if (given)
          trace.push({
            ...stepOf(`call ${at + 1}`, own, given),
            input: own.messages.map(({ content }) => content).join("\n\n"),
          });
        answers.push(...(given ? [given] : []));
      }
    }
    if (
      asked.length > 0 &&
      !sendsAny(
        texts,
        asked.map((each) => each.chatRequest),
      )
    )
      resources.notify(
        "On some cases the program's calls held none of the prompt. Check that it reads the prompt by a relative path, and not from an installed or built copy.",
      );
    return { ...combineAnswers(answers), text, cutOff: false };
  }

  function sendsAny(texts: Texts, questions: readonly ChatRequest[]): boolean {
    const words = (text: string): string => (text.replace(/\\[nrt]/g, " ").match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");
    const sent = words(JSON.stringify(questions));
    return parts.some(({ name, text, template }) =>
      (texts[name] ?? text)
        .split(tokenPattern(template))
        .map(words)
        .some((stretch) => stretch !== "" && sent.includes(stretch)),
    );
  }

  function runAgent(texts: Texts, on: Case, { ask, resources }: ProgramContext): Promise<ProgramOutput> {
    const input = asText(on.values[request ?? ""] ?? "");
    const perform: ChatRequest["perform"] = async (signal) => ({
      ...estimatedReply({ messages: [] }, await launch(texts, input, {}, resources, signal), false),
      outputTokens: 0,
    });
    return ask({ ...chatRequest(texts, on), perform });
  }

  return {
    columns: request === undefined ? columns : [request],
    optional: request === undefined ? columns : [],
    roles: rolesOfUnfilled(parts),
    calls: request === undefined ? { usual: config.calls, most: maxCalls } : undefined,
    embeds: config.embeds,
    permissions: [{ kind: "command", command, folder }],
    request: chatRequest,
    run: request === undefined ? runTraced : runAgent,
  };
}
