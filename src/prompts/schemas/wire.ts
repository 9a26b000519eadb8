import { asText, isObject, type JsonObject } from "../../base/json";
import { groupBy } from "../../base/lists";
import { Problem } from "../../base/problem";
import { lineAt } from "../../base/text-file";
import { brief } from "../../base/wording";
import type { Found } from "../found";
import { spanOf } from "../literals/language";
import { asListed } from "./listed";
import { definitionAt } from "./outlines/definition-at";
import { visitProject } from "./outlines/project";
import { finish, type Pointer, type Reading, refusal, startReading } from "./reading";
import type { Sdk, Sent } from "./sdks/sdk";
import { subjectOf } from "./sdks/subject";
import { type SchemaSdk, sentFor } from "./sdks/table";
import { type ProjectView, projectOnDisk } from "./source-code/project-view";
import type { TermOf } from "./term";

export type { SchemaSdk };

/** Where a call's schema or tool is defined, and what the call says about it. */
export interface WireSource {
  file: string;
  source: string;
  /** Where the definition's own expression or statement starts. */
  offset: number;
  /** Lists the project's files, so that imports from its other packages are followed too. */
  project?: Pick<ProjectView, "files">;
  sdk: SchemaSdk;
  name?: string;
  /** LangChain's `method`, the `mode` of the AI SDK 4, or "native" or "prompted" for Pydantic AI's output markers. */
  method?: string;
  /** For the AI SDK 4, this is the model's `structuredOutputs`. */
  strict?: boolean;
}

/** A schema or a tool as its SDK sends it in Chat Completions. */
export interface Wire {
  name: string;
  description?: string;
  /** It is empty for `json_object`, which sends none. */
  schema: JsonObject;
  /** `null` if the key is not sent. */
  strict: boolean | null;
  sentAs: "response_format" | "tool" | "json_object";
  /** Keys that the SDK adds to the request's body with it. A response schema's come before a tool's. */
  extra?: JsonObject;
  /** The texts that can be optimized in place. Each pointer leads into `{ description, schema }`. */
  descriptions: { found: Found; file: string; pointers: Pointer[] }[];
  notices: string[];
}

export function formatAt(source: WireSource): Promise<Wire> {
  return wireAt(source, "format");
}

export function toolAt(source: WireSource): Promise<Wire> {
  return wireAt(source, "tool");
}

async function wireAt(call: WireSource, use: keyof Sdk): Promise<Wire> {
  const { file, source, offset } = call;
  const { sent, reading } = await visitProject(projectOnDisk(file, call.project), file, source, (outline, root) => {
    const node = definitionAt(root, offset);
    const term = node && outline.termAt?.(spanOf(node));
    if (!term) throw new Problem("No schema or tool is defined here.", { file, line: lineAt(source, offset) });
    const reading = startReading(outline);
    return { sent: sentFor(subjectOf(term, reading), use, call), reading };
  });
  return finished(sent, reading);
}

/** Takes the marks off the descriptions, and finds each among the texts of its file. */
async function finished({ about, schema: draft, ...sent }: Sent, reading: Reading): Promise<Wire> {
  const marks: { origin: TermOf<"text">; pointer: Pointer }[] = [];
  const whole = finish({ ...about, schema: draft }, (origin, pointer) => marks.push({ origin, pointer }));
  const descriptions: Wire["descriptions"] = [];
  const notices = new Set(reading.notices);
  const fileOf = ({ start }: TermOf<"text">): { file: string; source: string } =>
    reading.outline.fileAt?.(start) ?? reading.outline;
  for (const [home, inFile] of groupBy(marks, ({ origin }) => fileOf(origin))) {
    const listed = await asListed(home.file, home.source);
    for (const [origin, places] of groupBy(inFile, (mark) => mark.origin)) {
      const found = origin.slot && listed(origin.slot);
      const pointers = places.map(({ pointer }) => pointer);
      if (found && pointers.every((pointer) => textAt(whole, pointer) === found.slot.text))
        descriptions.push({ found, file: home.file, pointers });
      else notices.add(refusal(origin, reading, notOptimized(origin, found !== undefined)).message);
    }
  }
  const { description, schema } = whole;
  return {
    ...sent,
    ...(description !== undefined && { description: asText(description) }),
    schema: isObject(schema) ? schema : {},
    descriptions,
    notices: [...notices],
  };
}

function notOptimized({ slot }: TermOf<"text">, isRewritten: boolean): string {
  const [hole] = slot?.interpolations ?? [];
  const text = slot ? `the description "${brief(slot.text, 30)}"` : "this text";
  const why = isRewritten ? `The SDK rewrites ${text}` : "This text has no name of its own";
  return `${why}, so it is sent and not optimized${hole ? `, and ${hole.token} in it is not filled` : ""}.`;
}

function textAt(root: JsonObject, pointer: Pointer): unknown {
  return pointer.reduce<unknown>((node, key) => Reflect.get(Object(node), key), root);
}
