import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import glob from "fast-glob";
import { parse } from "yaml";
import { asText, isObject, type Json, type JsonObject } from "../../src/base/json";

/** Which examples count. The rule reads only an example's own files, and knows nothing of what Burnish can run. */

export interface Example {
  /** The config's path inside the examples' folder. */
  name: string;
  file: string;
  /** `undefined` for a config that is code. */
  config: JsonObject | undefined;
  /** Why the example does not count. */
  excluded: string | undefined;
}

const SECURITY = /red-?team|security|jailbreak|guard|armor|moderation|hate-speech|\bpii\b|sandbox|e2b|auth|\btls\b/i;
const OUTSIDE = /\b(?!file:)[a-z]+:\/\/(?!localhost|127\.0\.0\.1)[\w{]/i;
const HOST_NAME = /"(?:[\w-]+\.)+(?:com|org|net|ai|io|dev)"/;
const MEDIA_FILE = /\.(?:pdf|png|jpe?g|gif|webp|mp[34]|wav|m4a|ogg)\b|image_url|;base64,/i;
const MEDIA_PROVIDER =
  /image|video|audio|voice|speech|transcription|realtime|:live:|sonic|^(?:elevenlabs|fal|quiverai)/;
const SERVICE_PROVIDER =
  /^(?:https?|wss?|browser|mcp|slack|openclaw|opencode)\b|agent|assistant|codex-sdk|chatkit|:kb:/;
/** A provider whose id starts with `promptfoo:` runs at promptfoo's own service. */
const SERVICE_IN_TESTS =
  /"promptfoo:|"type":"(?:not-)?(?:moderation|classifier|guardrails|pi|search-rubric|webhook|trace-|trajectory|skill-used)/;
const SERVICE_IN_CODE = /\b(?:bert_score|transformers|docker|epicbox)\b/;

/** The default config of each folder, or with `variants`, the others. */
export function examplesIn(folder: string, variants: boolean): Example[] {
  return glob
    .sync("**/*promptfooconfig*.{yaml,yml,json,js,ts}", { cwd: folder, ignore: ["**/node_modules/**"] })
    .filter((name) => /^promptfooconfig\.\w+$/.test(path.basename(name)) !== variants)
    .sort()
    .map((name) => {
      const file = path.join(folder, name);
      const text = readFileSync(file, "utf8");
      const config: JsonObject | undefined = /\.[jt]s$/.test(name) ? undefined : parse(text, { merge: true });
      return { name, file, config, excluded: whyExcluded(name, file, config ?? text) };
    });
}

export function idOf(provider: Json | undefined): string {
  return asText(isObject(provider) ? (provider.id ?? Object.keys(provider)[0] ?? "") : (provider ?? ""));
}

function whyExcluded(name: string, file: string, config: JsonObject | string): string | undefined {
  const own = isObject(config) ? JSON.stringify({ ...config, $schema: null, description: null }) : config;
  const all = [own, ...textsNamedIn(own, path.dirname(file))].join("\n");
  const provider = isObject(config) ? idOf([config.providers ?? config.targets].flat()[0]) : `${name} ${config}`;
  if (SECURITY.test(name) || (isObject(config) && config.redteam)) return "red team or security";
  if (OUTSIDE.test(all) || HOST_NAME.test(own)) return "names an outside address";
  if (MEDIA_FILE.test(all) || MEDIA_PROVIDER.test(provider)) return "not text";
  const isTraced = isObject(config) && config.tracing !== undefined;
  if (SERVICE_PROVIDER.test(provider) || SERVICE_IN_TESTS.test(own) || SERVICE_IN_CODE.test(all) || isTraced)
    return "needs an agent, a server or a service";
  return undefined;
}

/** The code and the structured files that a config names, without their comments. */
function textsNamedIn(text: string, folder: string): string[] {
  return [...text.matchAll(/[\w./-]+\.(?:ya?ml|json|[cm]?[jt]s|py|rb|go|sh)\b/g)]
    .map(([spelled]) => path.join(folder, spelled))
    .filter((file) => existsSync(file) && statSync(file).isFile())
    .map((file) => readFileSync(file, "utf8").replace(/^\s*(?:#|\/\/|\*|"\$schema").*$/gm, ""));
}
