import path from "node:path";
import Ajv from "ajv";
import ts from "typescript";

/** Checks a request's body against the types of its maker's SDK, which the maker generates from its API's definition. */

const SOURCE = `
import type { ChatCompletionCreateParams } from "openai/resources/chat/completions/completions";
import type { ResponseCreateParams } from "openai/resources/responses/responses";
import type { MessageCreateParams } from "@anthropic-ai/sdk/resources/messages/messages";
import type { Content, GenerationConfig, SafetySetting, Tool, ToolConfig } from "@google/genai";
export type chat = ChatCompletionCreateParams;
export type responses = ResponseCreateParams;
export type messages = MessageCreateParams;
export type gemini = {
  contents: Content[]; systemInstruction?: Content; tools?: Tool[]; toolConfig?: ToolConfig;
  generationConfig?: GenerationConfig; safetySettings?: SafetySetting[];
};`;

function readTypes() {
  const file = path.resolve("test/sdk-types.ts").replaceAll("\\", "/");
  const options = { strict: true, module: ts.ModuleKind.Preserve, lib: ["lib.es5.d.ts"], types: [] };
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile;
  host.getSourceFile = (name, ...rest) =>
    name === file ? ts.createSourceFile(name, SOURCE, rest[0]) : read(name, ...rest);
  const program = ts.createProgram([file], options, host);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return { checker, types: new Map(exported.map((each) => [each.name, checker.getDeclaredTypeOfSymbol(each)])) };
}

/** A type as a JSON Schema in which every object refuses the keys that it does not declare. */
function schemaOf(root, checker) {
  const { TypeFlags: Flag } = ts;
  const $defs = {};
  function convert(type) {
    if (type.flags & (Flag.Any | Flag.Unknown)) return true;
    if (type.flags & (Flag.Undefined | Flag.Never)) return false;
    if (type.flags & Flag.Null) return { type: "null" };
    if (type.flags & Flag.BooleanLiteral) return { const: checker.typeToString(type) === "true" };
    if (type.isUnion()) return { anyOf: type.types.map(convert) };
    if (type.isLiteral()) return { const: type.value };
    if ((type.isIntersection() ? type.types : [type]).some(({ flags }) => flags & Flag.String))
      return { type: "string" };
    if (type.flags & Flag.Number) return { type: "number" };
    if (checker.isArrayType(type)) return { type: "array", items: convert(checker.getTypeArguments(type)[0]) };
    if (!(type.id in $defs)) {
      $defs[type.id] = true;
      const [fields, rest] = [type.getProperties(), type.getStringIndexType()];
      $defs[type.id] = {
        type: "object",
        properties: Object.fromEntries(fields.map((each) => [each.name, convert(checker.getTypeOfSymbol(each))])),
        required: fields.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => name),
        additionalProperties: rest ? convert(rest) : false,
      };
    }
    return { $ref: `#/$defs/${type.id}` };
  }
  const schema = convert(root);
  if (schema === true) throw new Error("The SDK's type was not found, so nothing would be refused.");
  return { ...schema, $defs };
}

let read;
const validators = new Map();

/** Why the SDK's type for a protocol does not take this body, if it does not. */
export function faultBySdk(api, body) {
  read ??= readTypes();
  if (!validators.has(api)) {
    const ajv = new Ajv({ strict: false, validateSchema: false, inlineRefs: false, code: { optimize: false } });
    validators.set(api, ajv.compile(schemaOf(read.types.get(api), read.checker)));
  }
  const validate = validators.get(api);
  if (validate(body)) return undefined;
  const errors = validate.errors.toSorted((a, b) => b.instancePath.length - a.instancePath.length);
  const { instancePath, message, params } =
    errors.find(({ keyword }) => keyword === "additionalProperties") ?? errors[0];
  return `${instancePath} ${message} ${JSON.stringify(params)}`;
}
