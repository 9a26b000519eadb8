import { readFile } from "node:fs/promises";
import { messageOf } from "../../base/problem";
import type { Attachment } from "../../cases/case";
import { CallError } from "../call-error";
import type { Message, ToolSpec } from "../provider";

/** Messages and tools as OpenAI's API spells them. */

export function toolsOnWire(tools: readonly ToolSpec[] | undefined): object[] | undefined {
  return tools?.length ? tools.map((spec) => ({ type: "function", function: spec })) : undefined;
}

export function messagesOnWire(messages: readonly Message[]): Promise<object[]> {
  return Promise.all(
    messages.map(async ({ role: own, developer, content, calls, answers, files }) => {
      const role = developer ? "developer" : own;
      if (answers !== undefined) return { role: "tool", tool_call_id: answers, content };
      if (files) return { role, content: await partsOf(content, files) };
      return calls ? { role, content: content || null, tool_calls: callsOnWire(calls) } : { role, content };
    }),
  );
}

export function callsOnWire(calls: NonNullable<Message["calls"]>): object[] {
  return calls.map(({ id, name, args, echo }) => ({
    id,
    type: "function",
    function: { name, arguments: args },
    extra_content: echo,
  }));
}

/** Splits a message into text and file parts. Each file goes where its mark stands in the text, or else last. */
async function partsOf(content: string, files: readonly Attachment[]): Promise<object[]> {
  const placeOf = ({ mark }: Attachment): number => (content.includes(mark) ? content.indexOf(mark) : content.length);
  const parts: object[] = [];
  let at = 0;
  const textTo = (end: number): void => {
    if (content.slice(at, end).trim() !== "") parts.push({ type: "text", text: content.slice(at, end) });
  };
  for (const file of files.toSorted((a, b) => placeOf(a) - placeOf(b))) {
    textTo(placeOf(file));
    at = placeOf(file) + file.mark.length;
    const url = await urlOf(file);
    parts.push(
      file.mime === "application/pdf"
        ? { type: "file", file: { filename: "document.pdf", file_data: url } }
        : { type: "image_url", image_url: { url } },
    );
  }
  textTo(content.length);
  return parts;
}

async function urlOf({ from, mime }: Attachment): Promise<string> {
  if ("url" in from) return from.url;
  const bytes = await readFile(from.path, "base64").catch((error: unknown) => {
    throw new CallError("request", `A file of this case cannot be read any more: ${messageOf(error)}.`);
  });
  return `data:${mime};base64,${bytes}`;
}
