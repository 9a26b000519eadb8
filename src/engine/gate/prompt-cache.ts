import { setImmediate } from "node:timers/promises";
import { digest } from "../../base/digest";
import type { Model } from "../../providers/models/model";
import { type ChatRequest, prefixOf } from "../../providers/provider";
import { isWorthCaching } from "../../providers/shared/prefix";
import type { EventOf } from "../../runs/events";

/** Anthropic keeps a prefix for five minutes after its last use, which is the shortest of any provider. */
const LIFETIME_MS = 270_000;
/** After so many calls that should have hit the cache and did not, with none that did, waiting has no point. */
const MOST_MISSES = 12;

interface Prefix {
  requests: number;
  usedAt: number;
  /** The call that is writing the prefix to the provider's cache. */
  ahead?: Promise<unknown>;
}

/**
 * Makes use of one model's prompt cache. A provider caches a prefix only once a call with it is being answered, and
 * calls that go out together would each pay to write it. So one call goes ahead, and the rest wait for its reply.
 */
export class PromptCache {
  private readonly prefixes = new Map<string, Prefix>();
  private misses = 0;
  private hasHit = false;

  constructor(private readonly model: Model) {}

  async send(given: ChatRequest, send: (request: ChatRequest) => Promise<EventOf<"call">>): Promise<EventOf<"call">> {
    const unmarked = given.sharedPrefix ? { ...given, sharedPrefix: undefined } : given;
    if (!this.model.cachesPrefixes || given.perform) return send(unmarked);
    const request = given.sharedPrefix ? given : withSystemPrefix(given);
    if (!isWorthCaching(request)) return send(unmarked);
    const key = digest(prefixOf(request));
    const prefix = this.prefixes.get(key) ?? { requests: 0, usedAt: Number.NEGATIVE_INFINITY };
    this.prefixes.set(key, prefix);
    prefix.requests++;
    if (!given.sharedPrefix) {
      // Writing costs more than plain input, so a prefix that nothing vouches for must be seen twice.
      await setImmediate();
      if (prefix.requests < 2) return send(unmarked);
    }

    // If the call ahead fails, the rest go together, since one at a time they would each wait out the same fault.
    const hasWaited = prefix.ahead !== undefined;
    if (hasWaited) await prefix.ahead;
    const isCached = performance.now() - prefix.usedAt < LIFETIME_MS;
    const call = send(request).then((event) => {
      prefix.usedAt = performance.now();
      return event;
    });
    if (!isCached && !hasWaited && (this.hasHit || this.misses < MOST_MISSES))
      prefix.ahead = call.catch(() => undefined).finally(() => (prefix.ahead = undefined));
    const event = await call;
    if (event.reply.cachedTokens) this.hasHit = true;
    else if (isCached) this.misses++;
    return event;
  }
}

/** A pipeline's later step and a user's program have no known prefix, but their system messages are often one. */
function withSystemPrefix(request: ChatRequest): ChatRequest {
  const message = request.messages.findIndex(({ role }) => role !== "system") - 1;
  const last = request.messages[message];
  return last ? { ...request, sharedPrefix: { message, length: last.content.length } } : request;
}
