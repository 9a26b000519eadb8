import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Started } from "../../src/runs/events";
import { byKind, type CandidateView, type CaseChange, changesOf, isSearch, type RunView } from "../../src/runs/view";
import { scoreText } from "../../src/runs/view/wording";
import { Button, Choice } from "../components/controls";
import { Trace } from "../components/trace";
import { imageAt, send } from "../host";

type Kind = CaseChange["kind"];

const TITLES: Record<Kind, string> = {
  fixed: "Improved",
  broke: "Worsened",
  failing: "Failing",
  error: "Errors",
  passing: "Passing",
};
const SIDES = { train: "training", validation: "validation", test: "held out" };
const PAGE = 25;

interface CasesProps {
  view: RunView;
  candidate: CandidateView;
  /** What "fixed" and "broke" are measured against. */
  base: CandidateView | undefined;
}

export function Cases({ view, candidate, base }: CasesProps): VNode {
  const [picked, pick] = useState<Kind>();
  const [shown, show] = useState(PAGE);
  const groups = byKind(changesOf(view, candidate, base));
  const kinds: Kind[] = [
    ...(base ? (["fixed", "broke"] as const) : []),
    "failing",
    ...(groups.has("error") ? (["error"] as const) : []),
    "passing",
  ];
  const kind = picked ?? kinds.find((each) => groups.has(each)) ?? "failing";
  const changes = groups.get(kind) ?? [];

  return (
    <section class="cases" aria-label="Cases">
      <Choice
        label="Cases"
        options={kinds.map((each) => [each, `${TITLES[each]} ${groups.get(each)?.length ?? 0}`])}
        value={kind}
        onChange={pick}
      />
      {changes.length === 0 && <p class="faint">None.</p>}
      {changes.slice(0, shown).map((change) => (
        <Case key={change.case.id} change={change} started={view.started} />
      ))}
      {changes.length > shown && (
        <Button secondary onClick={() => show(shown + 4 * PAGE)}>
          Show more
        </Button>
      )}
    </section>
  );
}

function Case({ change: { case: on, kind, before, after }, started }: { change: CaseChange; started: Started }): VNode {
  const changed = kind === "fixed" || kind === "broke";
  const scores = [...(changed ? [before?.score] : []), after.score].map((score) =>
    typeof score === "number" ? scoreText(started, score) : "error",
  );
  const images = on.files?.filter((file) => !/\.pdf$/i.test(file)) ?? [];
  const rows = [
    ["Input", on.input],
    ["Expected", on.expected],
    ["Was", changed ? before?.output : null],
    ["Output", after.output],
    [after.error ? "Error" : "Feedback", after.error ?? after.feedback],
  ].filter(([, text]) => typeof text === "string");
  return (
    <details class={`case ${kind}`}>
      <summary>
        {images[0] && <img class="thumbnail" loading="lazy" alt="" src={imageAt(images[0])} />}
        <span class="input">{on.input.slice(0, 300) || "The text as a whole"}</span>
        {isSearch(started) && (
          <span class="faint">
            case {on.id + 1}, {SIDES[on.side]}
          </span>
        )}
        <span class="change">{scores.join(" → ")}</span>
      </summary>
      <dl>
        {on.files && (
          <div>
            <dt class="faint">Files</dt>
            <dd class="files">
              {on.files.map((file) => (
                <button key={file} type="button" class="link" onClick={() => send({ type: "open-file", file })}>
                  {images.includes(file) ? <img loading="lazy" alt={file} src={imageAt(file)} /> : file}
                </button>
              ))}
            </dd>
          </div>
        )}
        {rows.map(([name, text]) => (
          <div key={name}>
            <dt class="faint">{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
        {after.trace && (
          <div>
            <dt class="faint">Trace</dt>
            <dd>
              <Trace trace={after.trace} />
            </dd>
          </div>
        )}
      </dl>
    </details>
  );
}
