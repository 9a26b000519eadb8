import type { VNode } from "preact";
import { count } from "../../src/base/text/wording";

/** More notices than this would push the results out of sight. */
const MOST_SHOWN = 3;

/** The latest notices, and the earlier ones a click away. With `folded`, all of them are. The estimate has shown them before the run. */
export function Notices({ all, folded: isFolded }: { all: readonly string[]; folded?: boolean }): VNode {
  const folded = isFolded ? all.length : all.length > MOST_SHOWN ? all.length - (MOST_SHOWN - 1) : 0;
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
          <summary>{count(folded, isFolded ? "notice" : "earlier notice")}</summary>
          {listed(all.slice(0, folded))}
        </details>
      )}
      {listed(all.slice(folded))}
    </>
  );
}
