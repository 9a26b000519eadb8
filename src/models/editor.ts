import { CallError, estimatedReply, type Fault, type Message, type Provider } from "./provider";

export interface EditorRequest {
  /** `vendor/id`, an id, or a family. */
  model: string;
  messages: (Message & { role: "user" | "assistant" })[];
  temperature: number | undefined;
  maxTokens: number | undefined;
}

export type EditorReply = { text: string; cutOff: boolean } | { fault: Fault; message: string };

/** VS Code's own models, which only the extension host can ask. */
export type EditorModels = (request: EditorRequest, signal: AbortSignal) => Promise<EditorReply>;

/** They have no system role and no response format, and give no count of tokens. */
export function editorProvider(model: string, ask: EditorModels): Provider {
  return {
    async complete(request, signal) {
      const { temperature, maxTokens } = request;
      const messages = request.messages.map(({ role, content }) => ({
        role: role === "system" ? "user" : role,
        content,
      }));
      const reply = await ask({ model, messages, temperature, maxTokens }, signal);
      if ("fault" in reply) throw new CallError(reply.fault, reply.message);
      return estimatedReply(request, reply.text, reply.cutOff);
    },
  };
}
