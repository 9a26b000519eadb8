import type { VNode } from "preact";

/** More notices than this would push the results out of sight. */
const MOST_SHOWN = 3;

/** The latest notices, and the earlier ones a click away. The estimate has shown those before the run. */
export function Notices({ all }: { all: readonly string[] }): VNode {
  const folded = all.length > MOST_SHOWN ? all.length - (MOST_SHOWN - 1) : 0;
  const listed = (notices: readonly string[]): VNode[] =>
    notices.map((notice) => (
      <p key={notice} class="notice">
        {notice}
      </p>
    ));
  return (
    <>
      {folded > 0 && (
        <details>
          <summary>{folded} earlier notices</summary>
          {listed(all.slice(0, folded))}
        </details>
      )}
      {listed(all.slice(folded))}
    </>
  );
}
