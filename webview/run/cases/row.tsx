import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Started } from "../../../src/runs/events";
import { type CaseChange, isSearch, passed } from "../../../src/runs/view";
import { withCalls } from "../../../src/runs/view/trace";
import { scoreText } from "../../../src/runs/view/wording";
import { Content } from "../../components/content";
import { Trace } from "../../components/trace";
import { imageAt, send } from "../../host";
import { RulingControls } from "./ruling";

const SIDES = { train: "training", validation: "validation", test: "held out" };

interface RowProps {
  change: CaseChange;
  candidate: number;
  started: Started;
  hasExpected: boolean;
}

/** A case in a few lines. Opened, it has its whole texts, its files and its trace. */
export function CaseRow({
  change: { case: on, kind, before, after },
  candidate,
  started,
  hasExpected,
}: RowProps): VNode {
  const [isOpen, open] = useState(false);
  const changed = kind === "fixed" || kind === "broke";
  const scores = [...(changed ? [before?.score] : []), after.score].map((score) =>
    typeof score === "number" || kind === "unscored" ? scoreText(started, score) : "error",
  );
  const [output, was] = [withCalls(after), changed && before ? withCalls(before) : undefined];
  const images = on.files?.filter((file) => !/\.pdf$/i.test(file)) ?? [];
  const clamped = (text: string | null | undefined): VNode => (
    <div class="clamped">{text && <Content text={text} brief={!isOpen} />}</div>
  );
  return (
    <>
      <tr class={`case ${kind} ${isOpen ? "open" : ""}`}>
        <th scope="row">
          <button
            type="button"
            class="link opener"
            aria-expanded={isOpen}
            aria-label={`All of case ${on.id + 1}`}
            onClick={() => open(!isOpen)}
          />
          <button
            type="button"
            class="link"
            title="Open its row in the data file"
            aria-label={`Open the row of case ${on.id + 1}`}
            onClick={() => send({ type: "open-case", case: on.id })}
          >
            {on.id + 1}
          </button>
          <div class="change">{scores.join(" → ")}</div>
          {isSearch(started) && <div class="faint">{SIDES[on.side]}</div>}
        </th>
        <td>
          {images[0] && !isOpen && <img class="thumbnail" loading="lazy" alt="" src={imageAt(images[0])} />}
          {clamped(on.input || "The text as a whole")}
        </td>
        {hasExpected && <td data-column="Expected">{clamped(on.expected)}</td>}
        <td data-column="Output">
          {clamped(output)}
          {was !== undefined && was !== output && <div class="was faint">was: {clamped(was)}</div>}
        </td>
        <td data-column="Feedback" class="faint">
          {clamped(after.error ?? after.feedback)}
          {started.models.judge !== undefined && after.score !== null && (
            <RulingControls
              key={`${started.run}/${candidate}`}
              candidate={candidate}
              caseId={on.id}
              passed={passed(after)}
            />
          )}
        </td>
      </tr>
      {isOpen && (on.files || after.trace) && (
        <tr class="more">
          <td />
          <td colSpan={hasExpected ? 4 : 3}>
            <div class="files">
              {on.files?.map((file) => (
                <button key={file} type="button" class="link" onClick={() => send({ type: "open-file", file })}>
                  {images.includes(file) ? <img loading="lazy" alt={file} src={imageAt(file)} /> : file}
                </button>
              ))}
            </div>
            {after.trace && <Trace trace={after.trace} />}
          </td>
        </tr>
      )}
    </>
  );
}
