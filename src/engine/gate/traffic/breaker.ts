import pLimit from "p-limit";
import { Recoverable } from "../../../base/problem";
import { duration } from "../../../base/text/wording";
import type { CallError } from "../../../providers/call-error";
import { backoffMs, sleep } from "./backoff";

/** The model will not answer until the user acts. */
export class ModelDown extends Recoverable {}

const OUTAGE_MS = 30_000;
/** An endpoint that has never answered is more likely a wrong address than an outage. */
const FIRST_CONTACT_MS = 3000;
const LONGEST_PROBE_GAP_MS = 5000;

/** Pauses the calls to a dead endpoint, and lets them through one at a time until it answers or has had its time. */
export class Breaker {
  private outage: { since: number; probes: number } | undefined;
  private everAnswered = false;
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly patienceMs: number | undefined,
    private readonly onPause: (message: string | null) => void,
  ) {}

  get paused(): boolean {
    return this.outage !== undefined;
  }

  /** `attempt` reports to `alive` or `dead` before it ends. */
  async through<T>(attempt: () => Promise<T>, signal: AbortSignal): Promise<T> {
    const probe = async (): Promise<{ value: T } | undefined> => {
      if (!this.outage) return undefined;
      await sleep(backoffMs(++this.outage.probes, LONGEST_PROBE_GAP_MS), signal);
      return { value: await attempt() };
    };
    const probed = this.outage && (await this.oneAtATime(probe));
    return probed ? probed.value : attempt();
  }

  alive(): void {
    this.everAnswered = true;
    if (this.outage) this.onPause(null);
    this.outage = undefined;
  }

  /** Throws `ModelDown` once the outage has lasted too long. */
  dead({ message, fault, waitMs = 0 }: CallError): void {
    const usual = Math.max(this.everAnswered ? OUTAGE_MS : FIRST_CONTACT_MS, fault === "unreachable" ? waitMs : 0);
    const patienceMs = this.patienceMs ?? usual;
    if (!this.outage) this.onPause(`${message} Trying again for ${duration(patienceMs)}.`);
    this.outage ??= { since: performance.now(), probes: 0 };
    const lasted = performance.now() - this.outage.since;
    if (lasted < patienceMs) return;
    throw new ModelDown(`${message} Every call failed for ${duration(lasted)}. "outageSeconds" sets how long to wait.`);
  }
}
