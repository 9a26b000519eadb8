import { stat } from "node:fs/promises";
import { digest } from "../base/digest";
import { Problem } from "../base/problem";
import { type EditorModels, editorProvider } from "./editor";
import { factsOf, type ModelFacts } from "./facts";
import { type KeySources, keyFor } from "./keys";
import { type LocalSurroundings, openLocalModel } from "./local";
import type { Post } from "./post";
import { CallError, type Provider } from "./provider";
import { settingsDigest } from "./request-settings";
import type { ModelSpec } from "./resolve";
import { evaluatorProvider } from "./scorer";

/** A model that is ready for the gate. */
export interface Model extends ModelFacts {
  /** Names everything besides the messages that shapes a reply. The cache is keyed by it, and keeps nothing of a model with none. */
  identity: string | undefined;
  /** Roles with the same address fail together. */
  address: string;
  /** Models with the same queue share one set of limits. */
  queue: string;
  provider: Provider;
  fallback?: Model;
}

export interface ModelSurroundings extends LocalSurroundings, KeySources {
  /** Only the editor has them. */
  editorModels?: EditorModels;
  post?: Post;
}

/** What the models of one run have in common. */
export interface Opening {
  surroundings: ModelSurroundings;
  capUsd: number | undefined;
  notify(message: string): void;
  /** By address, so that what one role learns of a model holds for the others. */
  providers: Map<string, Provider>;
  /** For a model that workers call. They have its key, and keep its time. */
  remote?(spec: ModelSpec): Provider | undefined;
}

/** Finds the key, or the file, and fails here if there is none. It makes no model call. */
export async function openModel(spec: ModelSpec, opening: Opening): Promise<Model> {
  const { name, source, temperature, maxTokens = null } = spec;
  const facts = await factsOf(spec, opening.capUsd);
  const address = digest([source, name, spec.stream, spec.embeds, spec.headers]);
  const settings = settingsDigest(spec);
  const remote = opening.remote?.(spec);
  const provider = remote ?? opening.providers.get(address) ?? withinReach(await providerFor(spec, opening), spec);
  opening.providers.set(address, provider);
  const where = await versionOf(spec);
  return {
    ...facts,
    ...(remote && { timeoutMs: Number.POSITIVE_INFINITY }),
    provider,
    address,
    // One account is behind all the models of a program or of the editor.
    queue: digest([source.provider, where, source.provider === "openai" && name]),
    // An evaluator may read any file, so its scores hold for one run.
    identity:
      source.provider === "evaluator"
        ? undefined
        : digest([source.provider, where, name, temperature, maxTokens, ...(settings ? [settings] : [])]),
    fallback: spec.fallback && (await openModel(spec.fallback, opening)),
  };
}

export async function closeModels(models: readonly Model[]): Promise<void> {
  const providers = new Set(models.flatMap(({ provider, fallback }) => [provider, fallback?.provider]));
  await Promise.all([...providers].map((provider) => provider?.close?.()));
}

/** Only an endpoint takes files, and only it and the embedded model take tools. Any other would answer without them. */
function withinReach(provider: Provider, { name, source }: ModelSpec): Provider {
  if (source.provider === "openai") return provider;
  return {
    ...provider,
    async complete(request, ...rest) {
      if (request.messages.some(({ files }) => files))
        throw new CallError(
          "fatal",
          `${name} takes no images or PDFs. Name an endpoint's model, or for PDFs set "vision: false".`,
        );
      if (request.tools?.length && source.provider !== "local")
        throw new CallError(
          "fatal",
          `${name} takes no tools. Name an endpoint's model, or use a "signature" with the style react.`,
        );
      return provider.complete(request, ...rest);
    },
  };
}

async function providerFor(spec: ModelSpec, { surroundings, notify }: Opening): Promise<Provider> {
  const { name, source, headers, location } = spec;
  switch (source.provider) {
    case "local":
      return openLocalModel(source.from, surroundings, spec.embeds);
    case "evaluator":
      return evaluatorProvider(source.scorer, source.seconds, surroundings);
    case "command":
      return (await import("./commands/plain")).commandProvider(source, name, surroundings.env);
    case "claude":
      return (await import("./commands/claude")).claudeProvider(source.model, surroundings.env);
    case "vscode":
      if (surroundings.editorModels) return editorProvider(name, surroundings.editorModels);
      throw new Problem(
        `"${name}" is a model of VS Code's, which only the editor can reach. Name another with --model, --reflector or --judge.`,
        location,
      );
    case "openai": {
      const endpoint = {
        ...source,
        headers,
        key: await keyFor(source, location, surroundings),
        fetch: surroundings.fetch,
      };
      if (spec.embeds) return (await import("./openai/embeddings")).embeddingsProvider(name, endpoint);
      return (await import("./openai")).openAiProvider(name, endpoint, {
        notify,
        stream: spec.stream,
        post: surroundings.post,
      });
    }
  }
}

/** What tells a model from another of the same name. */
async function versionOf({ source }: ModelSpec): Promise<string | number> {
  if (source.provider === "openai") return source.baseUrl;
  if (source.provider === "command") return (await import("./commands/plain")).commandDigest(source);
  if (source.provider !== "local") return source.provider;
  return "hub" in source.from ? source.from.hub : (await stat(source.from.path)).size;
}
