import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { count, dollars, duration } from "../../src/base/text/wording";
import { errorCountOf, type RunView, rolesOf } from "../../src/runs/view";
import { describeRole, describeSaving, describeUnconfirmed } from "../../src/runs/view/wording";

/** Events carry the run's clock. Between two events, as in a long reflection, the panel advances the clock itself. */
function useClock(elapsedMs: number, live: boolean): number {
  const [since, setSince] = useState(0);
  useEffect(() => {
    const from = Date.now();
    setSince(0);
    const timer = live ? setInterval(() => setSince(Date.now() - from), 1000) : undefined;
    return () => clearInterval(timer);
  }, [elapsedMs, live]);
  return elapsedMs + since;
}

/** Calls, dollars and time, each against its cap where it has one. */
export function Spend({ view, live }: { view: RunView; live: boolean }): VNode {
  const { usage, cap } = view;
  const elapsedMs = useClock(view.elapsedMs, live);
  const errors = errorCountOf(view);
  const whole = (amount: number): string => amount.toLocaleString("en-US");
  return (
    <section class="spend" aria-label="Spend">
      <Meter name="Calls" spent={usage.calls} cap={cap.calls} write={whole} />
      <Meter name="Cost" spent={usage.usd} cap={cap.usd} write={dollars} />
      <Meter name="Time" spent={elapsedMs} cap={cap.minutes && cap.minutes * 60_000} write={duration} />
      {describeSaving(view) && <p>{describeSaving(view)}</p>}
      <details class="roles faint">
        <summary>
          {count(usage.inputTokens + usage.outputTokens, "token")}
          {usage.cached > 0 && `, and ${count(usage.cached, "call")} free from the cache`}
        </summary>
        {rolesOf(view).map((each) => (
          <p key={`${each.role} ${each.model}`}>
            <strong>{each.role}</strong> {each.model}: {describeRole(each)}
          </p>
        ))}
      </details>
      {errors > 0 && <p class="faint">{count(errors, "error")} on cases, counted in no score</p>}
      {!live && describeUnconfirmed(view) && <p class="faint">{describeUnconfirmed(view)}</p>}
    </section>
  );
}

interface MeterProps {
  name: string;
  spent: number | null;
  cap: number | undefined;
  write(amount: number): string;
}

function Meter({ name, spent, cap, write }: MeterProps): VNode {
  return (
    <div class="meter">
      <span class="faint">{name}</span>
      <span>
        {spent === null ? "no known price" : write(spent)}
        {cap !== undefined && <span class="faint"> of {write(cap)}</span>}
      </span>
      {cap !== undefined && <progress aria-label={name} value={spent ?? 0} max={cap} />}
    </div>
  );
}
