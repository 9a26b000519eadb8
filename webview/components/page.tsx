import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import * as z from "zod";
import { duration } from "../../src/base/text/wording";
import {
  type FromPage,
  type KeptState,
  keptSchema,
  pageStateSchema,
  toPageSchema,
} from "../../src/worker/messages/page";
import { listen, sender, subject, vscode } from "../host";
import { Button } from "./controls";

/** What all pages share: the host's messages, state that outlives a reload, a heading, and the work in progress. */

const send = sender<FromPage>();
/** A step that takes this long says so. */
const SLOW_SECONDS = 5;

export interface PageStatus {
  busy: string | null;
  error: string | null;
  clearError(): void;
}

function saveState(kept: unknown): void {
  vscode.setState(pageStateSchema.parse({ page: document.body.dataset.page, suite: subject, kept }));
}

function savedState(): unknown {
  return pageStateSchema.safeParse(vscode.getState()).data?.kept;
}

/** Connects a page to the extension host. `listener` gets the page's own messages, which `schema` describes. */
export function useHost<Message>(schema: z.ZodType<Message>, listener: (message: Message) => void): PageStatus {
  const [busy, setBusy] = useState<string | null>(null);
  const [error, setError] = useState<string | null>(null);
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => {
    // A page with no state of its own must still save its suite, or it could not be restored after a reload.
    saveState(savedState());
    listen(z.unknown(), (received) => {
      const common = toPageSchema.safeParse(received).data;
      if (common) return (common.type === "busy" ? setBusy : setError)(common.message);
      const own = schema.safeParse(received).data;
      if (own) latest.current(own);
    });
  }, []);
  return { busy, error, clearError: () => setError(null) };
}

/** State that outlives a reload of the window, and the page's tab. A page may use this hook only once. */
export function useSavedState<T>(schema: z.ZodType<T>, initial: T): [T, (change: (old: T) => T) => void] {
  const [value, change] = useState(() => schema.safeParse(savedState()).data ?? initial);
  useEffect(() => {
    const restore = ({ data }: MessageEvent<unknown>): void => {
      const kept = keptSchema.safeParse(data).data;
      if (kept) change((old) => (old === initial ? (schema.safeParse(kept.state).data ?? old) : old));
    };
    addEventListener("message", restore);
    return () => removeEventListener("message", restore);
  }, []);
  useLayoutEffect(() => {
    if (value === initial) return;
    saveState(value);
    sender<KeptState>()({ type: "kept", state: value });
  }, [value]);
  return [value, change];
}

interface HeadingProps {
  title: string;
  /** The words of the link to the page's file. */
  link?: string;
  children: ComponentChildren;
}

export function Heading({ title, link = "Open suite", children }: HeadingProps): VNode {
  return (
    <header>
      <h1>{title}</h1>
      <p class="faint">
        {children} ·{" "}
        <button type="button" class="link" onClick={() => send({ type: "open-suite" })}>
          {link}
        </button>
      </p>
    </header>
  );
}

/** The last error, and the work in progress with its Stop button. */
export function StatusLine({ status: { busy, error } }: { status: PageStatus }): VNode {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const started = Date.now();
    setSeconds(0);
    const timer = busy === null ? undefined : setInterval(() => setSeconds((Date.now() - started) / 1000), 1000);
    return () => clearInterval(timer);
  }, [busy]);
  return (
    <>
      {error && (
        <p role="alert" class="notice">
          {error}
        </p>
      )}
      {busy && (
        <div class="actions">
          <span role="status">{busy}…</span>
          {seconds >= SLOW_SECONDS && <span class="faint">Waiting for {duration(1000 * seconds)}</span>}
          <Button secondary onClick={() => send({ type: "stop" })}>
            Stop
          </Button>
        </div>
      )}
    </>
  );
}
