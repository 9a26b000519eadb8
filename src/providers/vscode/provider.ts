import { CallError } from "../call-error";
import { estimatedReply, type Provider } from "../provider";
import type { EditorModels } from "./protocol";

/** VS Code's models have no system role and no response format, and give no count of tokens. */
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
