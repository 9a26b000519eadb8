import type { Json, JsonObject } from "../../base/json";

/** What a prompt file's front matter says of the request that it is sent in. */
export interface FileRequest {
  model: string | undefined;
  api?: "responses";
  settings: FileSetting[];
  /** The keys of the front matter that Burnish cannot send, each as a dotted path. */
  unused: string[];
}

export interface FileSetting {
  /** The setting's dotted path in the front matter. */
  at: string;
  /** The setting's key in a Chat Completions request, if it has one. */
  key: string | undefined;
  value: Json;
}

/** The sampling options that Prompty and Dotprompt spell alike, each with its key in a request. */
export const COMMON_OPTIONS: Readonly<Record<string, string>> = {
  temperature: "temperature",
  topP: "top_p",
  stopSequences: "stop",
  frequencyPenalty: "frequency_penalty",
  presencePenalty: "presence_penalty",
  seed: "seed",
};

/**
 * The settings for the options under the path `at`. `keys` maps their names to a request's; without it they are the
 * same.
 */
export function settingsAt(at: string, options: JsonObject, keys?: Readonly<Record<string, string>>): FileSetting[] {
  return Object.entries(options).map(([name, value]) => ({
    at: `${at}.${name}`,
    key: keys ? (Object.hasOwn(keys, name) ? keys[name] : undefined) : name,
    value,
  }));
}

export function pathsOf(at: string, object: JsonObject): string[] {
  return Object.keys(object).map((key) => `${at}.${key}`);
}
