import { refusal } from "../reading";
import { isPython } from "../source-code/languages";
import { aiSdk } from "./ai-sdk";
import { anthropicPython, anthropicScript } from "./anthropic";
import { langChainPython } from "./langchain-python";
import { langChainScript } from "./langchain-script";
import { agentsPython, agentsScript, openAiPython, openAiScript } from "./openai";
import { pydanticAi } from "./pydantic-ai";
import { pythonSchema } from "./python-schemas";
import { scriptSchema } from "./script-schemas";
import { JSON_MODE, type Options, type Sdk, type Sent } from "./sdk";
import { givenDescription, isJsonMode, nameOf, type Subject, setting } from "./subject";

export type SchemaSdk = "openai" | "anthropic" | "litellm" | "ai-sdk" | "langchain" | "openai-agents" | "pydantic-ai";

const SDKS: Record<SchemaSdk, { python?: Sdk; script?: Sdk }> = {
  openai: { python: openAiPython, script: openAiScript },
  litellm: { python: openAiPython },
  anthropic: { python: anthropicPython, script: anthropicScript },
  "ai-sdk": { script: aiSdk },
  langchain: { python: langChainPython, script: langChainScript },
  "openai-agents": { python: agentsPython, script: agentsScript },
  "pydantic-ai": { python: pydanticAi },
};

export interface Call {
  sdk: SchemaSdk;
  name?: string;
  method?: string;
  strict?: boolean;
}

/** What a call's SDK sends for a subject, as its response schema or as one of its tools. */
export function sentFor(subject: Subject, use: keyof Sdk, call: Call): Sent {
  const { body, reading, form, holder } = subject;
  const python = isPython(reading.outline.file);
  const sdk = SDKS[call.sdk][python ? "python" : "script"];
  if (!sdk) throw refusal(body, reading, `Burnish does not know how ${call.sdk} sends a schema in this language.`);
  if (isJsonMode(subject)) return JSON_MODE;
  const options = optionsOf(subject, call);
  // A definition in the API's own form goes out as it is written, unless the SDK has a form or a method of its own.
  const rewritten = call.sdk === "ai-sdk" || options.method !== undefined;
  if (holder !== "literal" || form !== "json" || rewritten) return sdk[use](subject, options);
  const schema = python ? pythonSchema(subject) : scriptSchema(subject);
  const written = {
    name: nameOf(subject, options.name ?? (use === "format" ? "response" : undefined)),
    about: givenDescription(subject),
    schema: Object.keys(schema).length > 0 ? schema : { type: "object", properties: {} },
    strict: options.strict ?? null,
  };
  return { ...written, sentAs: use === "tool" ? "tool" : "response_format" };
}

function optionsOf(subject: Subject, { sdk, name, method, strict }: Call): Options {
  // The AI SDK names a tool by its key alone.
  const ownName = sdk === "ai-sdk" && name !== undefined ? undefined : setting(subject, "name_override", "name");
  const ownStrict = setting(subject, "strict", "strict_mode", "strict_json_schema");
  return {
    name: typeof ownName === "string" ? ownName : name,
    method: method ?? subject.method,
    strict: typeof ownStrict === "boolean" ? ownStrict : strict,
    callStrict: strict,
  };
}
