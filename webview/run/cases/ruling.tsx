import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { send } from "../../host";

interface RulingProps {
  candidate: number;
  caseId: number;
  /** What the run says of the output. */
  passed: boolean;
}

/** Lets a person confirm or overrule the judge on one output. A reason that is typed is kept when the focus leaves. */
export function RulingControls({ candidate, caseId, passed }: RulingProps): VNode {
  const [pass, setPass] = useState<boolean>();
  const why = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => why.current?.focus(), [pass]);
  const rule = (verdict: boolean): void => {
    const reason = why.current?.value ?? "";
    setPass(verdict);
    send({ type: "rule", candidate, case: caseId, pass: verdict, reason });
  };
  const choice = (verdict: boolean, text: string): VNode => (
    <button
      type="button"
      class="link"
      aria-pressed={pass === verdict}
      aria-label={`${text} on case ${caseId + 1}`}
      onClick={() => rule(verdict)}
    >
      {text}
    </button>
  );
  return (
    <div class="ruling">
      {choice(passed, "Agree")} · {choice(!passed, "Overrule")}
      {pass !== undefined && (
        <>
          <div role="status">You say that it {pass ? "passes" : "fails"}. The next run and its judge follow that.</div>
          <input
            ref={why}
            aria-label={`Your reason for case ${caseId + 1}`}
            placeholder="Why? It teaches the judge."
            onChange={() => rule(pass)}
          />
        </>
      )}
    </div>
  );
}
