import type { Limits } from "../../../providers/limits";
import type { Model } from "../../../providers/models/model";
import type { Emit } from "../../../runs/events";
import { Retrier } from "./retrier";
import { Throttle } from "./throttle";

/** The retriers and throttles of one run. Roles that share a model share both, under the strictest of their limits. */
export class Traffic {
  private readonly lines = new Map<string, Retrier>();
  private readonly throttles = new Map<string, Throttle>();
  private readonly models: Model[];

  constructor(
    models: readonly Model[],
    private readonly concurrency: number,
    private readonly emit: Emit,
  ) {
    this.models = models.flatMap((model) => (model.fallback ? [model, model.fallback] : [model]));
  }

  retrierFor(model: Model): Retrier {
    const line =
      this.lines.get(model.address) ??
      new Retrier({
        width: this.limitsOn(model).concurrency,
        outageMs: model.outageMs,
        onPause: (message) => this.emit({ type: "pause", model: model.name, message }),
      });
    this.lines.set(model.address, line);
    return line;
  }

  throttleOf(model: Model): Throttle {
    const throttle = this.throttles.get(model.queue) ?? new Throttle(this.limitsOn(model));
    this.throttles.set(model.queue, throttle);
    return throttle;
  }

  private limitsOn({ queue }: Model): Required<Limits> {
    const sharing = this.models.filter((model) => model.queue === queue);
    const least = (kind: keyof Limits): number => Math.min(...sharing.flatMap(({ limits }) => limits[kind] ?? []));
    return {
      concurrency: Math.min(this.concurrency, least("concurrency")),
      requestsPerMinute: least("requestsPerMinute"),
      tokensPerMinute: least("tokensPerMinute"),
    };
  }
}
