import { digest } from "../../base/digest";
import type { Role } from "../../runs/events";
import { readEvents } from "../../runs/journal/read";
import { CallError } from "../call-error";
import { type Provider, requestDigest } from "../provider";
import type { Model } from "./model";

/** A recorded model's name, as it is shown wherever no model was called. */
export function replayName(model: string): string {
  return `${model} (replay)`;
}

/** Models that answer from an earlier run's journal. Their names end in "(replay)". */
export async function recordedModels(journal: string): Promise<(role: Role) => Model> {
  const events = await readEvents(journal);
  const names = events.find((event) => event.type === "started")?.models;
  const replies = new Map(
    events.flatMap((event) => (event.type === "call" ? [[event.request, event.reply] as const] : [])),
  );

  return (role) => {
    const name = replayName(names?.[role] ?? "a model");
    const complete: Provider["complete"] = async (request) => {
      const reply = replies.get(requestDigest(role, request));
      if (reply) return { ...reply, usd: 0 };
      throw new CallError(
        "fatal",
        "The recording has no reply to this request. A replay needs the prompt, the cases and the Burnish that it was recorded with.",
      );
    };
    const facts = {
      name,
      temperature: 0,
      maxTokens: undefined,
      limitIsOurs: false,
      timeoutMs: 60_000,
      limits: {},
      price: () => 0,
      nearby: true,
    };
    return { ...facts, identity: digest(name), address: name, queue: name, provider: { complete } };
  };
}
