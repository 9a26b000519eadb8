import type { VNode } from "preact";
import type { Step } from "../../src/runs/events";
import { readable } from "../../src/runs/view/content";
import { Content } from "./content";

/** How an output came about, step by step. An input that an earlier step has shown is left out. */
export function Trace({ trace }: { trace: readonly Step[] }): VNode {
  return (
    <ol class="trace" aria-label="Trace">
      {trace.map(({ kind, name, input, output }, at) => {
        const isShown = trace.slice(0, at).some((step) => step.input === input || step.output.includes(input));
        const draw = (text: string): VNode =>
          kind === "tool" ? <span class="text">{readable(text)}</span> : <Content text={text} />;
        return (
          <li key={at} class={kind}>
            {input !== "" && !isShown && (
              <div class="faint">
                <span class="role">sent</span> {draw(input)}
              </div>
            )}
            <strong>{name}</strong> {kind === "tool" && <span class="faint">tool</span>}
            <p>{draw(output)}</p>
          </li>
        );
      })}
    </ol>
  );
}
