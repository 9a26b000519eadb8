import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { count } from "../../src/base/text/wording";
import { foldOf, wordDiff } from "../../src/runs/view/word-diff";

/** A word diff. Long unchanged passages are folded, so that the changes of a long prompt fit on a screen. */
export function Diff({ before, after }: { before: string; after: string }): VNode {
  const pieces = useMemo(() => wordDiff(before.trimEnd(), after.trimEnd()), [before, after]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <pre class="diff" tabIndex={0}>
      {pieces.map(({ kind, text }, at) => {
        const next = pieces[at + 1];
        if (kind === "removed" && next?.kind === "added" && (text + next.text).includes("\n"))
          return <del key={at}>{text.endsWith("\n") || next.text.startsWith("\n") ? text : `${text}\n`}</del>;
        if (kind !== "same") return kind === "added" ? <ins key={at}>{text}</ins> : <del key={at}>{text}</del>;
        return pieces.length === 1 ? (
          text
        ) : (
          <Unchanged key={at} parts={foldOf(text, at === 0, at === pieces.length - 1)} />
        );
      })}
    </pre>
  );
}

function Unchanged({ parts: [head, folded, tail] }: { parts: ReturnType<typeof foldOf> }): VNode {
  const [isOpen, open] = useState(false);
  return (
    <>
      {head}
      {isOpen || folded === "" ? (
        folded
      ) : (
        <button type="button" class="link fold" onClick={() => open(true)}>
          ⋯ {count(folded.trim().split(/\s+/).length, "unchanged word")}
        </button>
      )}
      {tail}
    </>
  );
}

/** The diff of each part that differs, under its name where there are several parts. */
export function PartDiffs({ before, after }: Record<"before" | "after", Readonly<Record<string, string>>>): VNode {
  const names = Object.keys(after);
  const changed = names.filter((name) => before[name] !== after[name]);
  return (
    <>
      {(changed.length > 0 ? changed : names).map((name) => (
        <div key={name}>
          {names.length > 1 && <h3>{name}</h3>}
          <Diff before={before[name] ?? ""} after={after[name] ?? ""} />
        </div>
      ))}
    </>
  );
}
