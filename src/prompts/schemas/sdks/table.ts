import { isPython } from "../../source-code/languages";
import { problemAt } from "../reading";
import { aiSdk } from "./ai-sdk";
import { anthropicPython, anthropicScript } from "./anthropic";
import { gemini } from "./gemini";
import { langChainPython } from "./langchain-python";
import { langChainScript } from "./langchain-script";
import { agentsPython, agentsScript, openAiPython, openAiScript } from "./openai";
import { pydanticAi } from "./pydantic-ai";
import { pythonSchema } from "./python-schemas";
import { scriptSchema } from "./script-schemas";
import { JSON_MODE, type SchemaSerializer, type SerializedSchema, type SerializeOptions } from "./serializer";
import { givenDescription, isJsonMode, nameOf, setting, type UserSchema } from "./user-schema";

export type SchemaSdk =
  "openai" | "anthropic" | "gemini" | "litellm" | "ai-sdk" | "langchain" | "openai-agents" | "pydantic-ai";

const SDKS: Record<SchemaSdk, { python?: SchemaSerializer; script?: SchemaSerializer }> = {
  openai: { python: openAiPython, script: openAiScript },
  litellm: { python: openAiPython },
  anthropic: { python: anthropicPython, script: anthropicScript },
  gemini: { python: gemini, script: gemini },
  "ai-sdk": { script: aiSdk },
  langchain: { python: langChainPython, script: langChainScript },
  "openai-agents": { python: agentsPython, script: agentsScript },
  "pydantic-ai": { python: pydanticAi },
};

export interface SchemaCall {
  sdk: SchemaSdk;
  name?: string;
  method?: string;
  strict?: boolean;
}

/** What a call's SDK sends for the user's schema, as its response schema or as one of its tools. */
export function serialize(userSchema: UserSchema, use: keyof SchemaSerializer, call: SchemaCall): SerializedSchema {
  const { body, context, form, holder } = userSchema;
  const python = isPython(context.tree.file);
  const sdk = SDKS[call.sdk][python ? "python" : "script"];
  if (!sdk) throw problemAt(body, context, `Burnish does not know how ${call.sdk} sends a schema in this language.`);
  if (isJsonMode(userSchema)) return JSON_MODE;
  const options = optionsOf(userSchema, call);
  // A definition in the API's own form is sent as written, unless the SDK has its own form or a `method` is set.
  const rewritten = call.sdk === "ai-sdk" || options.method !== undefined;
  if (holder !== "literal" || form !== "json" || rewritten) return sdk[use](userSchema, options);
  const schema = python ? pythonSchema(userSchema) : scriptSchema(userSchema);
  const written = {
    name: nameOf(userSchema, options.name ?? (use === "format" ? "response" : undefined)),
    about: givenDescription(userSchema),
    schema: Object.keys(schema).length > 0 ? schema : { type: "object", properties: {} },
    strict: options.strict ?? null,
  };
  return { ...written, sentAs: use === "tool" ? "tool" : "response_format" };
}

function optionsOf(userSchema: UserSchema, { sdk, name, method, strict }: SchemaCall): SerializeOptions {
  // The AI SDK names a tool by its key alone.
  const ownName = sdk === "ai-sdk" && name !== undefined ? undefined : setting(userSchema, "name_override", "name");
  const ownStrict = setting(userSchema, "strict", "strict_mode", "strict_json_schema");
  return {
    name: typeof ownName === "string" ? ownName : name,
    method: method ?? userSchema.method,
    strict: typeof ownStrict === "boolean" ? ownStrict : strict,
    callStrict: strict,
  };
}
