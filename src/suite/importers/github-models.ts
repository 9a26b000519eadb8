import path from "node:path";
import * as z from "zod";
import { isObject, type JsonObject, parseJson } from "../../base/json";
import { Problem } from "../../base/problem";
import type { Row } from "../../cases/case";
import type { ModelSetting } from "../../providers/settings/schema";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, parsed, readNode, valueAt } from "./entry";
import { evaluatorOf } from "./github-evaluators";
import { type ImportedSuite, importedSuite } from "./imported";
import { ImportNotices } from "./notices";
import { answerIn } from "./values";

/**
 * A message with any other role or content is refused, since it would not be found as a part and so would not be sent.
 */
const messageSchema = z.object({
  role: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["system", "developer", "user", "assistant"])),
  content: z.string(),
});

const fileSchema = z.object({
  name: anyValue,
  description: anyValue,
  model: anyValue,
  modelParameters: anyValue,
  responseFormat: z.enum(["text", "json_object", "json_schema"]).optional(),
  jsonSchema: anyValue,
  messages: z.array(messageSchema).min(1),
  testData: anyValue,
  evaluators: anyValue,
});

const tokens = z.int().positive().optional();
const parametersSchema = z.object({
  temperature: z.number().min(0).max(2).optional(),
  maxTokens: tokens,
  // GitHub's editor on the web writes the API's own names.
  max_tokens: tokens,
  max_completion_tokens: tokens,
});

/** A `.prompt.yml` of GitHub Models: its messages are the parts, and `testData` the cases. */
export async function importGithubPrompt(file: string): Promise<ImportedSuite> {
  const notices = new ImportNotices(file);
  const root = await readNode(file, { spelled: (keys) => keys[0] === "testData" || keys[2] === "string" });
  const { responseFormat } = fieldsOf(root, fileSchema, notices);
  const [data, checks, model] = [child(root, "testData"), child(root, "evaluators"), child(root, "model")];
  const evaluators = itemsOf(checks).flatMap((node) => evaluatorOf(node, notices) ?? []);
  const rows = itemsOf(data).map((node): Row => {
    const values = parsed(node, z.record(z.string(), z.json()));
    const own = evaluators.map((evaluator) => evaluator(values));
    return {
      values,
      expected: answerIn(own) ?? values.expected,
      grading: { checks: own },
      location: locationOf(node),
    };
  });

  const parameters = fieldsOf(child(root, "modelParameters"), parametersSchema, notices);
  const maxTokens = parameters.maxTokens ?? parameters.max_completion_tokens ?? parameters.max_tokens;
  if (model.value === undefined)
    notices.add(locationOf(model), "The file names no model, so your default one is used.");
  return importedSuite({
    file,
    draft: {
      prompt: path.basename(file),
      // Only `{{name}}` is a variable, as in Mustache.
      template: "mustache",
      model: { ...modelOf(model, notices), temperature: parameters.temperature, maxTokens },
      judge: judgeOf(checks, notices),
      schema: schemaOf(root, responseFormat, notices),
    },
    places: {
      prompt: locationOf(child(root, "messages")),
      data: locationOf(data),
      checks: locationOf(checks),
      model: locationOf(model),
      judge: locationOf(checks),
      schema: locationOf(child(root, "jsonSchema")),
    },
    rows,
    notices,
  });
}

/**
 * Drops the "openai/" prefix, which OpenAI's API does not use. Other publishers' prefixes stay, since gateways expect
 * them.
 */
function modelOf(node: ImportNode, notices: ImportNotices): ModelSetting | undefined {
  const id = parsed(node, z.string().min(1).optional());
  if (id === undefined) return undefined;
  const name = id.replace(/^openai\/(?=.)/, "");
  notices.add(locationOf(node), `${id} is called as "${name}" at your default endpoint, and not through GitHub.`);
  return { name };
}

/** The model of the first evaluator that names one, since a run has only one judge. */
function judgeOf(evaluators: ImportNode, notices: ImportNotices): ModelSetting | undefined {
  const [first, ...rest] = itemsOf(evaluators)
    .map((node) => child(node, "llm", "modelId"))
    .filter(({ value }) => value !== undefined);
  for (const other of rest.filter(({ value }) => value !== first?.value)) {
    notices.add(locationOf(other), `${other.value} is not used: ${first?.value} judges for every evaluator.`);
  }
  return first && modelOf(first, notices);
}

function schemaOf(root: ImportNode, format: string | undefined, notices: ImportNotices): JsonObject | undefined {
  const node = child(root, "jsonSchema");
  if (format === "json_object") {
    notices.add(
      locationOf(child(root, "responseFormat")),
      'JSON mode is not asked for. Use "json_schema" to have a format sent.',
    );
  }
  if (format !== "json_schema") {
    if (node.value) notices.add(locationOf(node), '"jsonSchema" is not used without "responseFormat: json_schema".');
    return undefined;
  }
  const schema = valueAt(typeof node.value === "string" ? parseJson(node.value) : node.value, ["schema"]);
  if (isObject(schema)) return schema;
  throw new Problem(
    '"jsonSchema" must be JSON such as {"name": "reply", "schema": {…}}. Correct it.',
    locationOf(node),
  );
}
