import { asText, isObject, type Json, type JsonObject } from "../base/json";
import type { Formula, SourceTextExpr } from "../calls/request/formula";
import { type Rendering, render } from "../calls/request/render";
import { type Case, HISTORY, TOOL_TURNS } from "../cases/case";
import type { Part, Texts } from "../prompts/part";
import { cellValue } from "../prompts/templates/cells";
import type { ChatRequest, ToolSpec } from "../providers/provider";
import { attach } from "./single-call";
import { messagesOf, messagesOrNone } from "./wire-messages";

/** The request that an application's own code puts together, for one candidate and one case. */

export interface TracedShape {
  /** `{ messages, format, tools }`, with its variables bound. */
  request: Formula;
  parts: readonly Part[];
  engines: Rendering["engines"];
  /** Whether the application's code takes a list of conversation messages. */
  hasConversation: boolean;
  /** Set if the code takes no earlier messages. A case's history is then inserted before the last message. */
  insertsHistory: boolean;
}

export function holds({ file, slot }: SourceTextExpr, { place, span }: Pick<Part, "place" | "span">): boolean {
  return file === place.file && slot.start < span.end && span.start < slot.end;
}

/** Builds the application's request. `onSent` is called with each string of the source that goes into it. */
export function tracedChatRequest(
  { request, parts, engines, hasConversation, insertsHistory }: TracedShape,
  texts: Texts,
  { values, files }: Pick<Case, "values" | "files">,
  onSent?: (written: SourceTextExpr) => void,
): ChatRequest {
  const textOf = (written: SourceTextExpr): string => {
    onSent?.(written);
    // A part may be only a piece of its string: a selection, or a file without its front matter.
    return parts
      .filter((part) => holds(written, part))
      .reduce((text, { name, text: own }) => text.replace(own, () => texts[name] ?? own), written.slot.text);
  };
  let hasSentHistory = false;
  const conversation = (column: string | undefined): Json[] => {
    // The code may have several lists of messages that no column fills. A case's history goes into the first.
    if (column === undefined && hasSentHistory) return [];
    hasSentHistory ||= (column ?? HISTORY) === HISTORY;
    const cell = cellValue(values[column ?? HISTORY] ?? []);
    return Array.isArray(cell) ? cell : cell === "" ? [] : [{ role: "user", content: values[column ?? HISTORY] ?? "" }];
  };
  const rendered = render(request, { values, textOf, engines, conversation });
  const { messages: listed = [], format, tools = [] } = isObject(rendered) ? rendered : ({} as JsonObject);
  const messages = messagesOf(listed, hasConversation);
  if (insertsHistory) messages.splice(-1, 0, ...messagesOf(conversation(undefined), false));
  messages.push(...messagesOrNone(values[TOOL_TURNS]));
  if (files) attach(messages, files);
  const specs = [tools].flat().filter(isObject).map(toolOf);
  return { messages, ...(isObject(format) && { format: formatOf(format) }), ...(specs.length > 0 && { tools: specs }) };
}

function formatOf({
  name = "response",
  schema,
  description,
  strict = null,
}: JsonObject): NonNullable<ChatRequest["format"]> {
  return {
    name: asText(name),
    schema: isObject(schema) ? schema : {},
    ...(typeof description === "string" && { description }),
    strict: strict === null ? null : strict === true,
  };
}

/** OpenAI nests a tool under `function`, and Anthropic calls its parameters `input_schema`. */
export function toolOf(tool: JsonObject): ToolSpec {
  const {
    name = "",
    description = "",
    parameters,
    input_schema,
    parameters_json_schema,
    parametersJsonSchema = parameters_json_schema,
    strict,
  } = isObject(tool.function) ? tool.function : tool;
  const schema = parameters ?? input_schema ?? parametersJsonSchema;
  return {
    name: asText(name),
    description: asText(description),
    parameters: isObject(schema) ? schema : { type: "object", properties: {} },
    ...(typeof strict === "boolean" && { strict }),
  };
}
