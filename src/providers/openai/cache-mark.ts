import { digest } from "../../base/digest";
import { presetOf } from "../endpoint/presets";
import type { BodyOptions } from "../http/protocol";
import { type ProviderRequest, prefixOf } from "../provider";
import { gptVersionOf } from "../shared/generations";

/** How a request in one of OpenAI's protocols asks for its shared prefix to be cached. */
export interface CacheMark {
  /** Keys for the block of text that ends the prefix. */
  onBlock: object;
  inBody?: object;
}

const MARK = { name: "prompt_cache_breakpoint", alias: /prompt_cache|cache_control/, remedy: null };

/**
 * Most endpoints find a shared prefix by themselves. From GPT-5.6 on, OpenAI caches up to the last message unless it is
 * told otherwise, and charges for that. A gateway passes Anthropic's own mark on to Claude.
 */
export function cacheMarkFor(
  request: ProviderRequest,
  { model, endpoint, negotiation }: BodyOptions,
): CacheMark | undefined {
  if (!request.sharedPrefix) return undefined;
  if (presetOf(endpoint.preset).inChat?.passesCacheControl && /\bclaude-/.test(model))
    return negotiation.offer(MARK, { onBlock: { cache_control: { type: "ephemeral" } } });
  if ((gptVersionOf(model) ?? 0) < 5.6) return undefined;
  return negotiation.offer(MARK, {
    onBlock: { prompt_cache_breakpoint: { mode: "explicit" } },
    // The key sends requests with one prefix to one machine.
    inBody: { prompt_cache_options: { mode: "explicit" }, prompt_cache_key: digest(prefixOf(request)) },
  });
}
