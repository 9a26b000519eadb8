import * as z from "zod";
import { digest } from "../../../base/digest";
import type { Answer } from "../../../providers/answer";
import type { ChatRequest, Message } from "../../../providers/provider";

/** What OpenAI's two protocols share. A program's request is translated for a model that does not take it as it is. */

export interface TranslatedRequest {
  chatRequest: ChatRequest;
  /** A body, or the events of a stream. */
  reply(answer: Answer): object | object[];
}

export const json = z.record(z.string(), z.json());
const piece = z.union([
  z.object({ type: z.enum(["text", "input_text", "output_text"]), text: z.string() }),
  z
    .object({ type: z.literal("image_url"), image_url: z.object({ url: z.string() }) })
    .transform(({ image_url }) => ({ url: image_url.url, mime: "image" })),
  z
    .object({ type: z.literal("input_image"), image_url: z.string() })
    .transform(({ image_url }) => ({ url: image_url, mime: "image" })),
  z
    .object({ type: z.literal("file"), file: z.object({ file_data: z.string() }) })
    .transform(({ file }) => ({ url: file.file_data, mime: "application/pdf" })),
]);
export const message = z
  .object({
    role: z.enum(["system", "developer", "user", "assistant", "tool"]),
    content: z.union([z.string().transform((text) => [{ text }]), z.array(piece)]).nullish(),
    tool_call_id: z.string().optional(),
    tool_calls: z
      .array(
        z.object({
          id: z.string(),
          function: z.object({ name: z.string(), arguments: z.string() }),
          extra_content: z.json().optional(),
        }),
      )
      .nullish(),
  })
  .transform(({ role, content, tool_call_id, tool_calls }): Message => {
    const pieces = (content ?? []).map((each) =>
      "text" in each
        ? each
        : {
            text: `[file#${digest(each.url).slice(0, 8)}]`,
            mime: each.mime,
            digest: digest(each.url),
            from: { url: each.url },
          },
    );
    const files = pieces.flatMap((each) => ("from" in each ? { ...each, mark: each.text } : []));
    return {
      role: role === "developer" ? "system" : role === "tool" ? "user" : role,
      content: pieces.map(({ text }) => text).join(""),
      ...(files.length > 0 && { files }),
      ...(role === "tool" && { answers: tool_call_id ?? "" }),
      ...(tool_calls?.length && {
        calls: tool_calls.map(({ id, function: { name, arguments: args }, extra_content: echo }) => ({
          id,
          name,
          args,
          echo,
        })),
      }),
    };
  });
export const amount = z.number().nullish();
export const sampling = { model: z.string().default(""), temperature: amount, top_p: amount };
export const format = z.object({ name: z.string(), schema: json });

export function parametersOf({
  temperature,
  top_p,
}: {
  temperature?: number | null;
  top_p?: number | null;
}): ChatRequest["parameters"] {
  return (temperature ?? top_p ?? undefined) === undefined
    ? undefined
    : { temperature: temperature ?? undefined, topP: top_p ?? undefined };
}
