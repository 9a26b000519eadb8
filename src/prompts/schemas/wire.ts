import { asText, type JsonObject } from "../../base/json";
import { Problem } from "../../base/problem";
import { lineAt } from "../../base/text-file";
import type { Found } from "../found";
import { listSchemas, readSchema, type Schema } from "./index";
import type { Pointer } from "./reading";

export type SchemaSdk = "openai" | "anthropic" | "litellm" | "ai-sdk" | "langchain" | "openai-agents" | "pydantic-ai";

/** Where a call's schema or tool is defined, and what the call says about it. */
export interface WireSource {
  file: string;
  source: string;
  /** Where the definition's own expression or statement starts. */
  offset: number;
  sdk: SchemaSdk;
  name?: string;
  /** The `method` of LangChain's `with_structured_output`. */
  method?: string;
  strict?: boolean;
}

/** A schema or a tool as its SDK sends it in Chat Completions. */
export interface Wire {
  name: string;
  description?: string;
  schema: JsonObject;
  /** `null` if the key is not sent. */
  strict: boolean | null;
  sentAs: "response_format" | "tool" | "json_object";
  /** Keys that the SDK adds to the request's body with it. */
  extra?: JsonObject;
  /** The texts that can be optimized in place. Each pointer leads into `{ description, schema }`. */
  descriptions: { found: Found; file: string; pointers: Pointer[] }[];
  notices: string[];
}

export async function formatAt(source: WireSource): Promise<Wire> {
  const { name, json, descriptions, notices } = await schemaAt(source);
  return {
    name: source.name ?? name,
    schema: json,
    strict: source.strict ?? null,
    sentAs: "response_format",
    descriptions: descriptions.map(({ found, pointers }) => ({
      found,
      file: source.file,
      pointers: pointers.map((pointer) => ["schema", ...pointer]),
    })),
    notices,
  };
}

export async function toolAt(source: WireSource): Promise<Wire> {
  const wire = await formatAt(source);
  const { description, ...schema } = wire.schema;
  return {
    ...wire,
    description: description === undefined ? undefined : asText(description),
    schema,
    sentAs: "tool",
    descriptions: wire.descriptions.map((each) => ({
      ...each,
      pointers: each.pointers.map((pointer) => (pointer.length === 2 ? ["description"] : pointer)),
    })),
  };
}

async function schemaAt({ file, source, offset }: WireSource): Promise<Schema> {
  const defined = (await listSchemas(file, source)).find(({ start }) => start >= offset);
  if (!defined) throw new Problem("No schema or tool is defined here.", { file, line: lineAt(source, offset) });
  return readSchema(file, source, defined.name);
}
