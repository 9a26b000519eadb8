import type { Case } from "../../cases/case";
import type { Program } from "../../programs/program";
import type { Texts } from "../../prompts/part";
import { type ChatRequest, inputTokensOf } from "../../providers/provider";
import { isWorthCaching, prefixSharedWith, SHORTEST_PREFIX } from "../../providers/shared/prefix";

/** Marks how much of a request the same candidate's other cases share, if that is enough to cache. */
export type PrefixMarker = (texts: Texts, request: ChatRequest) => ChatRequest;

/** The first, the last, and some between them, since a file may be sorted by a column that the prompt holds. */
const SAMPLES = 4;

export function prefixMarker(program: Program, cases: readonly Case[]): PrefixMarker {
  const places = Array.from({ length: SAMPLES }, (_, at) => Math.round((at * (cases.length - 1)) / (SAMPLES - 1)));
  const samples = [...new Set(places)].flatMap((at) => cases[at] ?? []);
  const rendered = new WeakMap<Texts, ChatRequest[]>();
  const render = (texts: Texts, on: Case): ChatRequest[] => {
    try {
      return [program.request(texts, on)];
    } catch {
      // That case reports its own error when it runs.
      return [];
    }
  };
  return (texts, request) => {
    if (!request.tools && inputTokensOf(request) < SHORTEST_PREFIX) return request;
    const others = rendered.get(texts) ?? samples.flatMap((on) => render(texts, on));
    rendered.set(texts, others);
    // A server's tools are only in the requests of a run, and are the same in all of them.
    const sharedPrefix =
      others.length > 1
        ? prefixSharedWith(
            request,
            others.map((other) => ({ ...other, tools: request.tools })),
          )
        : undefined;
    return isWorthCaching({ ...request, sharedPrefix }) ? { ...request, sharedPrefix } : request;
  };
}
