import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type * as z from "zod";
import { pageStateSchema, type ToPage, toPageSchema } from "../../src/worker/pages";
import { Button } from "../controls";
import { listen, send, subject, vscode } from "../host";

/** What all pages have: the host's messages, state that outlives a reload, and a heading with the work in hand. */

export interface Activity {
  busy: string | null;
  fault: string | null;
  clear(): void;
}

function keep(kept: unknown): void {
  vscode.setState(pageStateSchema.parse({ page: document.body.dataset.page, suite: subject, kept }));
}

function kept(): unknown {
  return pageStateSchema.safeParse(vscode.getState()).data?.kept;
}

export function useHost(listener: (message: ToPage) => void): Activity {
  const [busy, setBusy] = useState<string | null>(null);
  const [fault, setFault] = useState<string | null>(null);
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => {
    keep(kept());
    listen(toPageSchema, (message) => {
      if (message.type === "busy") setBusy(message.message);
      if (message.type === "fault") setFault(message.message);
      latest.current(message);
    });
  }, []);
  return { busy, fault, clear: () => setFault(null) };
}

/** A page has one of these. */
export function useKept<T>(schema: z.ZodType<T>, first: T): [T, (change: (old: T) => T) => void] {
  const [value, change] = useState(() => schema.safeParse(kept()).data ?? first);
  useEffect(() => keep(value), [value]);
  return [value, change];
}

export function Heading({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <header>
      <h1>{title}</h1>
      <p class="faint">
        {children} ·{" "}
        <button type="button" class="link" onClick={() => send({ type: "open-suite" })}>
          Open suite
        </button>
      </p>
    </header>
  );
}

export function Doing({ activity: { busy, fault } }: { activity: Activity }): VNode {
  return (
    <>
      {fault && (
        <p role="alert" class="notice">
          {fault}
        </p>
      )}
      {busy && (
        <div class="actions">
          <span role="status">{busy}…</span>
          <Button secondary onClick={() => send({ type: "stop" })}>
            Stop
          </Button>
        </div>
      )}
    </>
  );
}
