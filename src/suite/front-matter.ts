import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { currentText } from "../base/files/text-file";
import type { Json } from "../base/json";
import { requestInDotprompt } from "../prompts/formats/dotprompt-request";
import type { FileRequest } from "../prompts/formats/file-request";
import { requestInPrompty } from "../prompts/formats/prompty-request";
import { layered, WIRE_NAMES } from "../providers/settings/request-settings";
import { type ModelSetting, modelSchema } from "../providers/settings/schema";
import type { PartReadingOptions } from "./parts";
import { placesOf } from "./places";
import type { SuiteFile } from "./schema/parse";

const READERS: Record<string, (file: string, source: string) => FileRequest> = {
  ".prompty": requestInPrompty,
  ".prompt": requestInDotprompt,
};

/**
 * Keys of the front matter that are not passed on. Tools need the suite's `tools`, which says how their calls are
 * answered and scored.
 */
const NOT_SENT = ["model", "messages", "tools", "functions", "function_call"];

export interface FrontMatter {
  /** Defaults for the task model, which the suite's `model` overrides. */
  model: ModelSetting | undefined;
  notices: string[];
}

/** The model settings in the front matter of a suite's `.prompty` or `.prompt` file. */
export async function frontMatterOf(suite: SuiteFile, unsaved?: PartReadingOptions["unsaved"]): Promise<FrontMatter> {
  const { evaluator, program, steps } = suite.settings;
  const found: FrontMatter = { model: undefined, notices: [] };
  // An evaluator sends no request, and a user's program sends its own.
  if (evaluator || program) return found;
  for (const file of new Set(placesOf(suite).map(([, place]) => place.file))) {
    const read = READERS[path.extname(file).toLowerCase()];
    if (!read) continue;
    const { model, unused } = settingOf(read(file, await currentText(file, unsaved)));
    if (model && (steps || found.model)) {
      const fix = steps ? 'Give its step a "model".' : "Another file's are. Set the suite's \"model\" to choose.";
      found.notices.push(`The model settings in the front matter of ${path.basename(file)} are not used. ${fix}`);
    } else found.model ??= model;
    const missing = unused.filter((at) => !isReplaced(at, suite));
    if (missing.length > 0) {
      found.notices.push(
        `Not used from the prompt's front matter: ${missing.join(", ")}. Set what matters under the suite's "model", "schema" or "tools".`,
      );
    }
  }
  return found;
}

function settingOf(request: FileRequest): { model: ModelSetting | undefined; unused: string[] } {
  const { model: name, api, settings } = request;
  const unused = [...request.unused];
  let found: ModelSetting = layered({}, { name, api });
  for (const { at, key, value } of settings) {
    // Streaming does not change a reply.
    if (key === "stream" || value === null) continue;
    const setting = key === undefined || NOT_SENT.includes(key) ? undefined : settingFor(key, value);
    if (setting) found = layered(found, setting);
    else unused.push(at);
  }
  // If the file configures its model but gives no temperature, the application sends no temperature.
  return { model: Object.keys(found).length > 0 ? { temperature: null, ...found } : undefined, unused };
}

/** One key of a request as a model's setting, or `undefined` if its value is not one that the setting takes. */
function settingFor(key: string, value: Json): ModelSetting | undefined {
  if (key === "response_format") {
    const responseFormat = (["json_object", "text"] as const).find((type) => isDeepStrictEqual(value, { type }));
    return responseFormat ? { responseFormat } : { extra: { response_format: value } };
  }
  const [name] = Object.entries(WIRE_NAMES).find(([, wire]) => wire === key) ?? [];
  return name ? modelSchema.safeParse({ [name]: value }).data : { extra: { [key]: value } };
}

/** Whether the suite has a setting that replaces this key of the front matter. */
function isReplaced(at: string, { settings }: SuiteFile): boolean {
  if (/(?:^|\.)tools$/.test(at)) return settings.tools !== undefined;
  if (/^output|\.response_format$/.test(at)) return settings.schema !== undefined;
  if (at === "model's name") return settings.model?.name !== undefined;
  const { provider, baseUrl } = settings.model ?? {};
  return /^model\.(?:provider|connection|configuration)/.test(at) && (provider ?? baseUrl) !== undefined;
}
