import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { wordDiff } from "../../src/runs/view/word-diff";

export function Diff({ before, after }: { before: string; after: string }): VNode {
  const pieces = useMemo(() => wordDiff(before.trimEnd(), after.trimEnd()), [before, after]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <pre class="diff" tabIndex={0}>
      {pieces.map(({ kind, text }, at) =>
        kind === "added" ? <ins key={at}>{text}</ins> : kind === "removed" ? <del key={at}>{text}</del> : text,
      )}
    </pre>
  );
}
