import type { Json } from "../../base/json";
import { COMMON_OPTIONS, type FileRequest, type FileSetting, settingsAt } from "./file-request";
import { fromPicoschema } from "./picoschema";
import { objectAt, settingsOf } from "./settings";

const OPTIONS = { ...COMMON_OPTIONS, maxOutputTokens: "max_tokens" };

export function requestInDotprompt(file: string, source: string): FileRequest {
  const settings = settingsOf(file, source);
  const { version, ...config } = objectAt(settings.config);
  const { format, schema } = objectAt(settings.output);
  return {
    model: nameOf(settings.model, version),
    settings: [...settingsAt("config", config, OPTIONS), ...outputOf(format, schema)],
    unused: ["tools", "toolChoice"].filter((key) => key in settings),
  };
}

/** A model is written `PLUGIN/NAME`, and `config.version` pins one version of it. */
function nameOf(model: Json | undefined, version: Json | undefined): string | undefined {
  if (typeof model !== "string") return undefined;
  const name = typeof version === "string" ? version : model.replace(/^[^/]*\//, "");
  return model.startsWith("ollama/") ? `ollama:${name}` : name;
}

function outputOf(format: Json | undefined, short: Json | undefined): FileSetting[] {
  if (format === "text" || (format === undefined && short === undefined)) return [];
  if (format !== undefined && format !== "json") return [{ at: "output.format", key: undefined, value: format }];
  if (short === undefined) return [{ at: "output.format", key: "response_format", value: { type: "json_object" } }];
  const schema = fromPicoschema(short);
  if (!schema) return [{ at: "output.schema", key: undefined, value: short }];
  const value = { type: "json_schema", json_schema: { name: "output", schema } };
  return [{ at: "output.schema", key: "response_format", value }];
}
