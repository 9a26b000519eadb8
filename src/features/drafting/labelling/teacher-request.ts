import { valueAtPath } from "../../../base/dotted-path";
import { isObject } from "../../../base/json";
import type { Case } from "../../../cases/case";
import type { Program } from "../../../programs/program";
import { toolOf } from "../../../programs/traced-call";
import type { ChatRequest } from "../../../providers/provider";

/** Where the four protocols have a reply's JSON Schema. */
const SCHEMA_PATHS = [
  "response_format.json_schema.schema",
  "text.format.schema",
  "output_config.format.schema",
  "generationConfig.responseJsonSchema",
];
const ATTACHMENT =
  /"type":"(?:image|image_url|input_image|input_file|input_audio|file|document)"|"(?:inline|file)Data":/;

/**
 * What the task model is asked for a case, in a form that a teacher of any protocol takes. `undefined` for a recorded
 * call with an image or a file, which that form would lose.
 */
export function teacherRequestOf(program: Program, on: Case): ChatRequest | undefined {
  const { recorded, messages, ...request } = program.request({}, on);
  if (!recorded) return { messages, ...request };
  const { body } = recorded;
  if (ATTACHMENT.test(JSON.stringify(body))) return undefined;
  const schema = SCHEMA_PATHS.map((path) => valueAtPath(body, path)).find(isObject);
  const tools = [body.tools ?? []]
    .flat()
    .flatMap((tool) => valueAtPath(tool, "functionDeclarations") ?? tool)
    .filter(isObject)
    .map(toolOf)
    .filter(({ name }) => name !== "");
  return { messages, format: schema && { name: "response", schema }, tools: tools.length > 0 ? tools : undefined };
}
