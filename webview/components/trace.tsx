import type { VNode } from "preact";
import type { Step } from "../../src/runs/events";

/** How an output came about, step by step. An input that is only the step before it is left out. */
export function Trace({ trace }: { trace: readonly Step[] }): VNode {
  return (
    <ol class="trace" aria-label="Trace">
      {trace.map(({ kind, name, input, output }, at) => (
        <li key={at} class={kind}>
          <strong>{name}</strong> {kind === "tool" && <span class="faint">tool</span>}
          {input !== "" && input !== trace[at - 1]?.output && <p class="faint text">{input}</p>}
          <p class="text">{output}</p>
        </li>
      ))}
    </ol>
  );
}
