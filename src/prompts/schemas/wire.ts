import { lineAt } from "../../base/files/text-file";
import { asText, isObject, type JsonObject } from "../../base/json";
import { groupBy } from "../../base/lists";
import { Problem } from "../../base/problem";
import { excerptOf } from "../../base/text/wording";
import type { Found } from "../found";
import { spanOf } from "../literals/language";
import { type ProjectView, projectOnDisk } from "../source-code/project-view";
import { asListed } from "./listed";
import { type Pointer, problemAt, type SchemaContext, schemaContext, stripMarks } from "./reading";
import type { SchemaSerializer, SerializedSchema } from "./sdks/serializer";
import { type SchemaSdk, serialize } from "./sdks/table";
import { userSchemaOf } from "./sdks/user-schema";
import { definitionAt } from "./syntax/definition-at";
import { visitProject } from "./syntax/project";
import type { SchemaExprOf } from "./syntax/tree";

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
export interface WireSchema {
  name: string;
  description?: string;
  /** Empty for `json_object`, which sends no schema. */
  schema: JsonObject;
  /** `null` if the key is not sent. */
  strict: boolean | null;
  sentAs: "response_format" | "tool" | "json_object";
  /**
   * The keys that the SDK also adds to the request's body. Those of a response schema take precedence over a tool's.
   */
  extra?: JsonObject;
  /** The texts that can be optimized in place. Each pointer leads into `{ description, schema }`. */
  descriptions: { found: Found; file: string; pointers: Pointer[] }[];
  notices: string[];
}

export function formatAt(source: WireSource): Promise<WireSchema> {
  return wireAt(source, "format");
}

export function toolAt(source: WireSource): Promise<WireSchema> {
  return wireAt(source, "tool");
}

async function wireAt(call: WireSource, use: keyof SchemaSerializer): Promise<WireSchema> {
  const { file, source, offset } = call;
  const { sent, context } = await visitProject(projectOnDisk(file, call.project), file, source, (tree, root) => {
    const node = definitionAt(root, offset);
    const expr = node && tree.exprAt?.(spanOf(node));
    if (!expr) throw new Problem("No schema or tool is defined here.", { file, line: lineAt(source, offset) });
    const context = schemaContext(tree);
    return { sent: serialize(userSchemaOf(expr, context), use, call), context };
  });
  return toWireSchema(sent, context);
}

/** Takes the marks off the descriptions, and finds each among the texts of its file. */
async function toWireSchema(
  { about, schema: marked, ...sent }: SerializedSchema,
  context: SchemaContext,
): Promise<WireSchema> {
  const marks: { origin: SchemaExprOf<"text">; pointer: Pointer }[] = [];
  const whole = stripMarks({ ...about, schema: marked }, (origin, pointer) => marks.push({ origin, pointer }));
  const descriptions: WireSchema["descriptions"] = [];
  const notices = new Set(context.notices);
  const fileOf = ({ start }: SchemaExprOf<"text">): { file: string; source: string } =>
    context.tree.fileAt?.(start) ?? context.tree;
  for (const [home, inFile] of groupBy(marks, ({ origin }) => fileOf(origin))) {
    const listed = await asListed(home.file, home.source);
    for (const [origin, places] of groupBy(inFile, (mark) => mark.origin)) {
      const found = origin.slot && listed(origin.slot);
      const pointers = places.map(({ pointer }) => pointer);
      if (found && pointers.every((pointer) => textAt(whole, pointer) === found.slot.text))
        descriptions.push({ found, file: home.file, pointers });
      else notices.add(problemAt(origin, context, notOptimized(origin, found !== undefined)).message);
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

function notOptimized({ slot }: SchemaExprOf<"text">, isRewritten: boolean): string {
  const [hole] = slot?.interpolations ?? [];
  const text = slot ? `the description "${excerptOf(slot.text, 30)}"` : "this text";
  const why = isRewritten ? `The SDK rewrites ${text}` : "This text has no name of its own";
  return `${why}, so it is sent and not optimized${hole ? `, and ${hole.token} in it is not filled` : ""}.`;
}

function textAt(root: JsonObject, pointer: Pointer): unknown {
  return pointer.reduce<unknown>((node, key) => Reflect.get(Object(node), key), root);
}
