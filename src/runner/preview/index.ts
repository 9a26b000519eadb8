import type { JsonObject } from "../../base/json";
import { type Location, messageOf, Problem } from "../../base/problem";
import { count } from "../../base/text/wording";
import { prefixMarker } from "../../engine/evaluation/shared-prefix";
import type { Platform } from "../../engine/execution/shell";
import { jobNamed } from "../../features/jobs";
import { type Texts, textsOf } from "../../prompts/part";
import { providerRequest } from "../../providers/models/chat-request";
import { factsOf } from "../../providers/models/facts";
import { cachesPrefixes } from "../../providers/models/model";
import { bodyOf, partsOfBody } from "../../providers/models/request-body";
import type { ProviderRequest } from "../../providers/provider";
import { adapterOf, capabilitiesOf } from "../../providers/registry";
import { type Api, DEFAULT_API } from "../../providers/settings/options";
import { type ModelConfig, type ModelSpec, resolveAsTask, resolveModel } from "../../providers/settings/resolve";
import { withoutUnsent } from "../../providers/settings/unsent";
import type { Overrides } from "../../runs/events";
import { resolveModels, taskNotices } from "../models";
import { type PartSpan, spansOf } from "./marks";
import { notesOn } from "./notes";
import { loadForPreview, type PreviewedSuite } from "./previewed-suite";

/** The request that a run would send for one case. */
export interface RequestPreview {
  api: Api;
  model: string;
  /** The request's body. */
  request: JsonObject;
  notices: string[];
  /** Notes that help to read the request, such as that it is the first of several. */
  notes: string[];
  /** Why a run would not start, if it would not. */
  refusal: string | null;
  /** `null` for a model that is not called over HTTP. */
  baseUrl: string | null;
  /** Only the headers' names, since a value may be secret. */
  headers: string[];
  /** `number` counts from 1. `null` where the suite has no cases yet. */
  case: (Location & { number: number; of: number }) | null;
  parts: (Location & { name: string })[];
  /** Each message, and then the response format and the tools as JSON, with the parts that stand in them. */
  sections: { title: string; text: string; spans: PartSpan[] }[];
}

export interface RequestPreviewOptions {
  /** The case's number, counted from 1. */
  case?: number;
  overrides?: Overrides;
}

/** Opens no model, reads no key, and writes nothing. */
export async function previewRequest(
  file: string,
  { case: number = 1, overrides }: RequestPreviewOptions,
  platform: Platform,
): Promise<RequestPreview> {
  const previewed = await loadForPreview(file, { trusted: platform.defaults.trusted, overrides });
  const { settings, program, parts, cases, runnable } = previewed;
  refuseWithoutRequest(previewed);
  const on = cases[number - 1] ?? (number === 1 ? previewed.placeholder : undefined);
  if (!on) throw new Problem(`There is no case ${number}: the suite has ${count(cases.length, "case")}.`, { file });

  const spec = firstModel(previewed, previewed.models, platform);
  const refusals = previewed.refusal === undefined ? [] : [previewed.refusal];
  const refused = (error: unknown): undefined => {
    if (!(error instanceof Problem)) throw error;
    refusals.push(error.reason);
  };
  const capUsd = typeof settings.budget === "string" ? undefined : settings.budget.usd;
  const sent = withoutUnsent(spec);
  const facts = (await factsOf(sent, capUsd).catch(refused)) ?? (await factsOf(sent, undefined));
  const models = runnable && (await resolveModels(jobNamed("optimize"), runnable, undefined, platform).catch(refused));

  const requestFor = (texts: Texts): ProviderRequest => {
    try {
      return providerRequest(facts, program.request(texts, on));
    } catch (error) {
      const reason = `The prompt cannot be filled from this case: ${messageOf(error).replace(/\s+/g, " ")}. Fix one of them.`;
      throw error instanceof Problem ? error : new Problem(reason, on.location);
    }
  };
  const request = requestFor({});
  const marked = cachesPrefixes(spec) ? prefixMarker(program, cases)({}, request) : request;
  const body = await bodyOf(spec, { ...request, sharedPrefix: marked.sharedPrefix });
  const spans = await spansOf(textsOf(parts), async (texts) =>
    (await sectionsOf(spec, requestFor(texts))).map(({ text }) => text),
  );
  const unset = { ...previewed.models, beneath: { temperature: null, ...previewed.models.beneath } };
  const temperatureIsOurs =
    request.temperature !== undefined &&
    !spec.extra?.temperature &&
    firstModel(previewed, unset, platform).temperature === null;
  return {
    api: adapterOf(spec.source).api ?? DEFAULT_API,
    model: spec.name,
    request: body,
    notices: [...new Set([...previewed.notices, ...(models?.notices ?? taskNotices(previewed, spec))])],
    notes: notesOn(previewed, spec, facts, { temperatureIsOurs, sharesPrefix: marked.sharedPrefix !== undefined }),
    refusal: refusals[0] ?? null,
    baseUrl: shownAddress(spec) ?? null,
    headers: Object.keys(sent.headers ?? {}),
    case: previewed.placeholder ? null : { number, of: cases.length, file: on.location.file, line: on.location.line },
    parts: parts.map(({ name, location }) => ({ name, ...location })),
    sections: (await sectionsOf(spec, request)).map((section, at) => ({ ...section, spans: spans[at] ?? [] })),
  };
}

/** Google's address ends in `/openai` for Chat Completions alone. */
function shownAddress({ source }: ModelSpec): string | undefined {
  const { baseUrl } = capabilitiesOf(source);
  return adapterOf(source).api === "gemini" ? baseUrl?.replace(/\/openai$/, "") : baseUrl;
}

function refuseWithoutRequest({ settings, at }: PreviewedSuite): void {
  if (settings.evaluator)
    throw new Problem("An evaluator scores the text itself, so there is no request to preview.", at("evaluator"));
  if (settings.program)
    throw new Problem(
      "Your program makes its own requests, so Burnish cannot know them in advance. Evaluate the suite, and read a case's trace.",
      at("program"),
    );
}

/** The model that gets a case's first request: the first step's, a comparison's first, or the task's. */
function firstModel({ settings }: PreviewedSuite, models: ModelConfig, platform: Platform): ModelSpec {
  const own = settings.steps?.[0]?.model ? models.steps?.[0] : models.compared?.[0];
  const { defaults } = platform;
  return own ? resolveAsTask(own, models, defaults, platform) : resolveModel("task", models, defaults, platform);
}

async function sectionsOf(spec: ModelSpec, request: ProviderRequest): Promise<{ title: string; text: string }[]> {
  // With no messages, no file is read.
  const { schemas } = partsOfBody(await bodyOf(spec, { ...request, messages: [] }));
  return [
    ...request.messages.map(({ role, content, calls = [], answers, files = [] }) => ({
      title: [answers === undefined ? role : "tool", ...files.map(({ mime }) => mime)].join(" + "),
      text: [content, ...calls.map(({ name, args }) => `${name}(${args})`)].join("\n"),
    })),
    ...schemas.map(([title, value]) => ({ title, text: JSON.stringify(value, undefined, 2) })),
  ];
}
