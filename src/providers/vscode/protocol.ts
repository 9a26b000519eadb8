import type { Fault } from "../call-error";
import type { Message } from "../provider";

export interface EditorRequest {
  /** `vendor/id`, an id, or a family. */
  model: string;
  messages: (Message & { role: "user" | "assistant" })[];
  temperature: number | undefined;
  maxTokens: number | undefined;
}

export type EditorReply = { text: string; cutOff: boolean } | { fault: Fault; message: string };

/** Sends a request to one of VS Code's own models, which only the extension host can call. */
export type EditorModels = (request: EditorRequest, signal: AbortSignal) => Promise<EditorReply>;
