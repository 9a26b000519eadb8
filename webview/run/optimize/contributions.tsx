import type { VNode } from "preact";
import type { RunView } from "../../../src/runs/view";
import { describeContribution } from "../../../src/runs/view/wording";
import { Tag } from "../../components/controls";

/** What each of the user's alternatives adds, after the strategy `combine`. */
export function Contributions({ view: { contributions } }: { view: RunView }): VNode {
  return (
    <section aria-label="Alternatives">
      <h2>What each alternative adds</h2>
      <dl class="contributions">
        {contributions.map((contribution, at) => {
          const [low, high] = contribution.interval;
          return (
            <div key={at} class={low > 0 ? "fixed" : high < 0 ? "broke" : ""}>
              <dt>
                {contribution.text} {contribution.inWinner && <Tag>In the best</Tag>}
              </dt>
              <dd class="change">{describeContribution(contribution)}</dd>
            </div>
          );
        })}
      </dl>
    </section>
  );
}
