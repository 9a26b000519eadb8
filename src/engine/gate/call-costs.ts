import { type ModelFacts, worstCase } from "../../providers/models/facts";
import type { Price } from "../../providers/models/prices";
import type { ChatRequest, Reply } from "../../providers/provider";

/** A reply is given this many times the longest so far, or the length at which it was cut off. */
const AMPLE = 4;
/** The same, when the cap has no room for an ample limit. */
const SCANT = 1.5;

/** What one model's calls have shown of their cost and length, and so what the next call is allowed and reserves. */
export class CallCosts {
  /** `undefined` until a call has been answered. */
  mostExpensive: number | undefined;
  /** The largest ratio of a call's real cost to its worst case. */
  private overrun = 1;
  private readonly lengths = { replies: 0, total: 0, longest: 0 };
  /** The highest limit that the provider is taken to accept, and the highest that may still be tried. */
  private accepted: number;
  private highest: number;
  private readonly cutOffAt = new WeakMap<ChatRequest, number>();

  constructor(private readonly model: ModelFacts) {
    this.accepted = model.maxTokens ?? 0;
    this.highest = model.flexibleLimit?.most ?? 0;
  }

  /** If the provider reports more than the price table allows, later calls reserve that much more. */
  learn(request: ChatRequest, { outputTokens, cutOff }: Reply, usd: number, limit = outputTokens): void {
    const { model, lengths } = this;
    // A flexible limit may fall to little more than a reply's length, and the reservation must hold there too.
    const tightest = Math.min(this.highest, Math.max(model.flexibleLimit?.least ?? 0, outputTokens));
    const worst = worstCase(model.flexibleLimit ? { ...model, maxTokens: tightest } : model, request);
    this.mostExpensive = Math.max(this.mostExpensive ?? 0, usd);
    this.overrun = worst > 0 ? Math.max(this.overrun, usd / worst) : 1;
    this.accepted = Math.max(this.accepted, Math.min(this.highest, limit));
    if (cutOff) this.cutOffAt.set(request, outputTokens);
    lengths.replies++;
    lengths.total += outputTokens;
    lengths.longest = Math.max(lengths.longest, outputTokens);
  }

  worstUsd(request: ChatRequest, maxTokens: number | undefined): number {
    const model = { ...this.model, maxTokens };
    const worst = worstCase(model, request);
    // Input that is written to the provider's cache may cost more.
    const price: Price = (input, output) => model.price?.(input, output, 0, input) ?? 0;
    return this.overrun * (request.sharedPrefix ? Math.max(worst, worstCase({ ...model, price }, request)) : worst);
  }

  /**
   * The reply limit of a call that may reserve up to `roomUsd`. A model's first call goes alone, so its limit is high.
   * Later calls get less where that lets more of them run at once.
   */
  limitFor(request: ChatRequest, roomUsd: number): number | undefined {
    const { maxTokens, flexibleLimit } = this.model;
    if (!flexibleLimit || maxTokens === undefined) return maxTokens;
    const { replies, total, longest } = this.lengths;
    const cutOffAt = this.cutOffAt.get(request) ?? 0;
    const ample = replies === 0 ? maxTokens : Math.min(this.accepted, Math.max(flexibleLimit.usual, AMPLE * longest));
    const usual = Math.min(SCANT * longest, (AMPLE * total) / Math.max(1, replies));
    let high = Math.min(this.highest, Math.max(ample, AMPLE * cutOffAt));
    let low = Math.min(high, Math.ceil(Math.max(flexibleLimit.least, usual, SCANT * cutOffAt)));
    if (roomUsd === Number.POSITIVE_INFINITY || this.worstUsd(request, high) <= roomUsd) return high;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.worstUsd(request, middle) <= roomUsd) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Whether a reply ended only because of the limit that Burnish chose, and a higher one can be tried. */
  wasCutShort(request: ChatRequest, { cutOff, outputTokens }: Reply, limit = 0): boolean {
    const highest = Math.min(this.highest, request.limit ?? this.highest);
    // A reply that ends far below the limit has filled the model's context.
    const reachedLimit = cutOff && SCANT * outputTokens > limit;
    return reachedLimit && limit < highest && !request.probe && !request.perform;
  }

  /** Takes a refusal as the model's own maximum, if the limit was higher than any that it has accepted. */
  refusesLimit(limit = 0): boolean {
    if (limit <= this.accepted) return false;
    this.highest = this.accepted;
    return true;
  }
}
