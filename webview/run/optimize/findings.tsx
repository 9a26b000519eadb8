import type { VNode } from "preact";
import { count } from "../../../src/base/text/wording";
import { changesBehind, FINDINGS_TITLES } from "../../../src/features/optimize/summary/findings";
import type { FailureKind } from "../../../src/runs/events";
import { ancestryOf, type CandidateView, casesFixedBy, passed, type RunView } from "../../../src/runs/view";
import { Content } from "../../components/content";
import { send } from "../../host";
import type { CaseFocus } from "../cases";

interface FindingsProps {
  view: RunView;
  onCases(focus: CaseFocus): void;
}

/** The kinds of failure that a candidate's changes are for. A step that named none stands there with its own reason. */
export function Changes({ view, candidate, onCases }: FindingsProps & { candidate: CandidateView }): VNode | null {
  const unnamed = ancestryOf(view, candidate)
    .filter(({ id, changes }) => id !== 0 && !changes)
    .map((step) => ({ kind: step.reason, cases: casesFixedBy(view, step) }));
  const progress = ({ cases }: FailureKind): string => {
    const results = cases.flatMap((id) => candidate.results.get(id) ?? []);
    return results.length > 0 ? `${results.filter(passed).length} of ${results.length} tested now pass` : "";
  };
  return (
    <Kinds
      title={FINDINGS_TITLES.changes}
      kinds={[...changesBehind(view, candidate), ...unnamed]}
      describe={progress}
      onCases={onCases}
    />
  );
}

/** What is left for the user: the failures that remain, and the expected answers to check. */
export function Leftovers({ view: { findings }, onCases }: FindingsProps): VNode {
  const { remaining = [], suspects = [] } = findings ?? {};
  return (
    <>
      <Kinds
        title={FINDINGS_TITLES.remaining}
        kinds={remaining}
        describe={({ cases }) => count(cases.length, "case")}
        onCases={onCases}
      />
      {suspects.length > 0 && (
        <section class="findings" aria-label={FINDINGS_TITLES.suspects}>
          <h2>{FINDINGS_TITLES.suspects}</h2>
          <ul>
            {suspects.map(({ case: id, place, input, expected, reason }) => (
              <li key={id}>
                <div>
                  <Content text={input} />
                  <span class="faint">
                    Expects <strong>{expected}</strong>. {reason}
                  </span>
                </div>
                <button type="button" class="link" onClick={() => send({ type: "open-case", case: id })}>
                  {place}
                </button>
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

interface KindsProps extends Pick<FindingsProps, "onCases"> {
  title: string;
  kinds: readonly FailureKind[];
  /** The words of the link to a kind's cases. With none, there is no link. */
  describe(kind: FailureKind): string;
}

function Kinds({ title, kinds, describe, onCases }: KindsProps): VNode | null {
  if (kinds.length === 0) return null;
  return (
    <section class="findings" aria-label={title}>
      <h2>{title}</h2>
      <ul>
        {kinds.map((each, at) => (
          <li key={at}>
            <div>
              {each.kind}
              {each.text && <div class="faint">“{each.text}”</div>}
            </div>
            {describe(each) && (
              <button type="button" class="link" onClick={() => onCases({ name: each.kind, ids: each.cases })}>
                {describe(each)}
              </button>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
