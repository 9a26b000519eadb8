import type { SchemaSdk } from "../../prompts/schemas/wire";
import { pathOf, type Unknown } from "../values";

/** A library that sends prompts. If its options have the usual names, a row in `SDKS` is all that it needs. */
export interface SdkSpec {
  label: string;
  /** Matches the `pathOf` a function that sends a request. */
  sends: RegExp;
  /** Matches the `pathOf` a function that creates an agent, which is run later. */
  makes?: RegExp;
  /** The names of the sending function's arguments, by position. */
  positional?: readonly string[];
  /** The SDK whose way of serializing schemas and tools this library follows. */
  schemas: SchemaSdk;
  /** The library's wire protocol, as a model's `api`, if it has only one. */
  api?: string;
  /** The library's protocol, if it is one that Burnish does not speak. */
  protocol?: string;
  provider?: string;
  /** The options are the request's body, so an option that Burnish does not know is sent unchanged. */
  raw?: boolean;
  /** The function serves other purposes too, so only a call with the option `messages` sends a prompt. */
  needsMessages?: boolean;
  /** The call is a method of a model's object, which holds the settings and may be created outside the traced code. */
  callsModelObject?: boolean;
  /** The options that hold the system prompt, where they are not the usual ones. */
  system?: readonly string[];
}

const RUNS = "a?(?:invoke|stream|batch|predict\\w*|stream_?[eE]vents)";
const AGENT = "create_?(?:[rR]eact|[tT]ool_?[cC]alling|[oO]pen[aA][iI]_?\\w+?|[dD]eep)?_?[aA]gent";

export const SDKS: readonly SdkSpec[] = [
  {
    label: "LiteLLM",
    sends: /^litellm\b.*\.a?completion$/,
    positional: ["model", "messages"],
    schemas: "litellm",
    raw: true,
  },
  {
    label: "the OpenAI SDK",
    sends: /\.chat\.completions\.(?:with_raw_response\.)?(?:create|parse|stream)$|\.ChatCompletion\.a?create$/,
    schemas: "openai",
    api: "chat",
    raw: true,
  },
  { label: "the OpenAI SDK", sends: /\.responses\.(?:create|parse|stream)$/, schemas: "openai", api: "responses" },
  {
    label: "the Anthropic SDK",
    sends: /(?<!threads)\.messages\.(?:create|parse|stream)$/,
    schemas: "anthropic",
    api: "messages",
    provider: "anthropic",
  },
  {
    label: "the AI SDK",
    sends: /^ai\.(?:generate|stream)(?:Text|Object)$|^ai\.\w*Agent\(\)\.(?:generate|stream)$/,
    makes: /^ai\.\w*Agent$/,
    schemas: "ai-sdk",
  },
  {
    label: "the OpenAI Agents SDK",
    sends: /^(?:@openai\/)?agents\b.*\.run(?:_sync|_streamed)?$/,
    makes: /^(?:@openai\/)?agents\b[\w.-]*\.Agent(?:\.create)?$/,
    positional: ["agent", "input"],
    schemas: "openai-agents",
    api: "responses",
  },
  {
    label: "Pydantic AI",
    sends: /^pydantic_ai\b.*\.(?:run(?:_sync|_stream)?|iter)$/,
    makes: /^pydantic_ai\b[\w.]*\.Agent$/,
    positional: ["input"],
    schemas: "pydantic-ai",
  },
  {
    label: "LangGraph",
    sends: new RegExp(`\\.${AGENT}\\(\\).*\\.${RUNS}$`),
    makes: new RegExp(`^@?(?:lang|deepagents).*\\.${AGENT}$`),
    positional: ["input"],
    schemas: "langchain",
    system: ["system_prompt", "prompt", "instructions", "state_modifier", "message_modifier"],
  },
  {
    label: "LangChain",
    sends: new RegExp(`^(?:@?langchain(?!/langgraph)|[\\w.]*(?:llm|[mM]odel|chat|LLM)).*\\.${RUNS}$`),
    positional: ["input"],
    schemas: "langchain",
    callsModelObject: true,
  },
  {
    label: "the Gemini SDK",
    sends: /\.(?:generate_content\w*|generateContent\w*)$/,
    positional: ["contents"],
    schemas: "gemini",
    api: "gemini",
    provider: "gemini",
  },
  {
    label: "Ollama",
    sends: /^ollama\b.*\.chat$/,
    positional: ["model", "messages"],
    schemas: "openai",
    protocol: "Ollama's own protocol",
    provider: "ollama",
  },
  {
    label: "an HTTP request",
    sends: /^(?:requests|httpx|axios|aiohttp)\b.*\.post$|^fetch$/,
    positional: ["url"],
    needsMessages: true,
    schemas: "openai",
    raw: true,
  },
];

export function sdkOf(callee: Unknown): { sdk: SdkSpec; sends: boolean } | undefined {
  const path = pathOf(callee);
  const sdk = SDKS.find(({ sends, makes }) => sends.test(path) || makes?.test(path));
  return sdk && { sdk, sends: sdk.sends.test(path) };
}

export function asksModel(callee: Unknown): boolean {
  return sdkOf(callee)?.sends ?? false;
}

/** For functions that set up a model or an agent: the names of their positional arguments. Any other takes `model`. */
export const SET_UP: readonly [RegExp, readonly string[]][] = [
  [/^with_?structured_?output$/i, ["schema"]],
  [/^bind_?tools$/i, ["tools"]],
  [new RegExp(`^${AGENT}$`), ["model", "tools", "prompt"]],
  [/^(?:with_?(?:retry|fallbacks|config)|bind|\w*Provider|\w*Settings)$/i, []],
];
