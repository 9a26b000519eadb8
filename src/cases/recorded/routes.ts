import type { RecordedCall } from "../case";

/** The protocol of a call to a chat model, by its path. `undefined` for embeddings and the rest. */
export function callAt(path: string): { api: RecordedCall["api"]; model?: string } | undefined {
  const [route = ""] = path.split("?");
  const model = /\/models\/([^/:]+):(?:streamG|g)enerateContent$/.exec(route)?.[1];
  if (model !== undefined) return { api: "gemini", model };
  if (route.endsWith("/chat/completions")) return { api: "chat" };
  if (route.endsWith("/responses")) return { api: "responses" };
  return /^(?:\/v1)?\/messages$/.test(route) ? { api: "messages" } : undefined;
}
