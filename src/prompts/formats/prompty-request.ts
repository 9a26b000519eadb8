import { asText, isObject, type Json, type JsonObject } from "../../base/json";
import { literally } from "../literals/escapes";
import { bodyStart } from "./body";
import { COMMON_OPTIONS, type FileRequest, type FileSetting, pathsOf, settingsAt } from "./file-request";
import { inputsOfKind } from "./prompty";
import { namedEntries, objectAt, settingsOf } from "./settings";

const OPTIONS = { ...COMMON_OPTIONS, maxOutputTokens: "max_completion_tokens" };
const REFERENCE = /\$\{(?:env|file):/;

/** Reads both generations of the format: `configuration` with `parameters`, and `id` with `options`. */
export function requestInPrompty(file: string, source: string): FileRequest {
  const settings = settingsOf(file, source);
  const model = typeof settings.model === "string" ? { id: settings.model } : objectAt(settings.model);
  const { id, api, apiType = api, provider, configuration, parameters, options, ...others } = model;
  const { type, name, model: named, azure_deployment, ...connection } = objectAt(configuration);
  const { additionalProperties, ...known } = objectAt(options);
  const given = id ?? azure_deployment ?? name ?? named;
  const isNamed = typeof given === "string" && !REFERENCE.test(given);
  const all = [
    ...settingsAt("model.parameters", objectAt(parameters)),
    ...settingsAt("model.options.additionalProperties", objectAt(additionalProperties)),
    ...settingsAt("model.options", known, OPTIONS),
    ...outputOf(settings),
  ];
  const unusedIf = (condition: boolean, at: string): string[] => (condition ? [at] : []);
  return {
    model: isNamed ? given : undefined,
    api: apiType === "responses" ? apiType : undefined,
    settings: all.map((each) => (REFERENCE.test(asText(each.value)) ? { ...each, key: undefined } : each)),
    unused: [
      ...unusedIf(given !== undefined && !isNamed, "model's name"),
      ...unusedIf(!["chat", "agent", "responses"].includes(asText(apiType ?? "chat")), "model.api"),
      ...unusedIf((provider ?? "openai") !== "openai", "model.provider"),
      ...unusedIf((type ?? "openai") !== "openai", "model.configuration.type"),
      ...pathsOf("model.configuration", connection),
      ...pathsOf("model", others),
      ...unusedIf("tools" in settings, "tools"),
      ...unusedInputs(settings, source.slice(bodyStart(source))),
    ],
  };
}

/** Prompty adds a thread that no tag names after the last message, and sends a media input's address as the file. */
function unusedInputs(settings: JsonObject, body: string): string[] {
  const isInTag = (name: string): boolean => new RegExp(`\\{[{%][^}]*(?<!\\w)${literally(name)}(?!\\w)`).test(body);
  return [
    ...inputsOfKind(settings, "thread").flatMap((name) =>
      isInTag(name) ? [] : `inputs.${name} as a thread (write {{${name}}} where its turns go)`,
    ),
    ...inputsOfKind(settings, "image", "file", "audio").map(
      (name) => `inputs.${name}.kind (only an image or a PDF given as file://PATH is attached)`,
    ),
  ];
}

/** Only the second generation sends its outputs as a schema. Its properties have a `kind`. */
function outputOf(settings: JsonObject): FileSetting[] {
  const at = "outputSchema" in settings ? "outputSchema" : "outputs";
  const outputs = settings[at];
  if (outputs === undefined) return [];
  const properties = objectAt(outputs).properties ?? outputs;
  const fields = fieldsOf(properties);
  if (fields.length === 0 || !fields.every(([, field]) => "kind" in field))
    return [{ at, key: undefined, value: outputs }];
  const name = asText(settings.name ?? "response")
    .toLowerCase()
    .replace(/\W/g, "_");
  const schema = schemaOf({ kind: "object", properties });
  return [{ at, key: "response_format", value: { type: "json_schema", json_schema: { name, strict: true, schema } } }];
}

function fieldsOf(properties: Json | undefined): [string, JsonObject][] {
  return namedEntries(properties).map(([name, field]) => [name, objectAt(field)]);
}

/** Strict mode takes only objects that require every field. */
function schemaOf({ kind = "string", description, enumValues, items, properties }: JsonObject): JsonObject {
  const fields = fieldsOf(properties);
  return {
    type: kind === "float" ? "number" : kind,
    ...(description !== undefined && { description }),
    ...(enumValues !== undefined && { enum: enumValues }),
    ...(isObject(items) && { items: schemaOf(items) }),
    ...(fields.length > 0 && {
      properties: Object.fromEntries(fields.map(([name, field]) => [name, schemaOf(field)])),
      required: fields.map(([name]) => name),
      additionalProperties: false,
    }),
  };
}
