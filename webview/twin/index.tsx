import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { describeTwin, onlyFor, type Twin, twinSchema, twinSettingsSchema } from "../../src/features/twin/result";
import { type FromTwin, toTwinSchema } from "../../src/worker/messages/twin";
import { Button } from "../components/controls";
import { Heading, StatusLine, useHost, useSavedState } from "../components/page";
import { Table } from "../components/table";
import { sender } from "../host";
import "./twin.css";

const send = sender<FromTwin>();

const FIELDS = [
  ["length", "Most tokens", "half of the prompt's"],
  ["minutes", "Minutes", "5"],
  ["fluency", "Fluency penalty", "0"],
  ["start", "Start from", "a shortening"],
] as const;

export function TwinPage(): VNode {
  const [found, setFound] = useSavedState<Twin | null>(twinSchema.nullable(), null);
  const [live, setLive] = useState<{ curve: number[]; text: string }>();
  const [form, setForm] = useState<Record<string, string>>({});
  const status = useHost(toTwinSchema, (message) => {
    if (message.type === "progress") setLive(message);
    if (message.type === "twin") setFound(() => message.twin);
  });
  const given = FIELDS.flatMap(([key]) => {
    const text = form[key]?.trim();
    return text ? [[key, key === "start" ? { text } : Number(text)]] : [];
  });
  const { data: settings, error } = twinSettingsSchema.safeParse(Object.fromEntries(given));
  const search = (): void => {
    setFound(() => null);
    setLive(undefined);
    if (settings) send({ type: "search", settings });
  };
  const { curve, text } = found ? { curve: found.curve, text: found.twin.text } : (live ?? {});

  return (
    <>
      <Heading title="Twin">A much shorter text that the embedded model answers as it does your prompt</Heading>
      <p class="notice">{onlyFor(found?.model ?? "the model that it was found on")}</p>
      <div class="fields">
        {FIELDS.map(([key, label, placeholder]) => (
          <label key={key} class="labelled">
            {label}
            <input
              placeholder={placeholder}
              value={form[key] ?? ""}
              onInput={(event) => setForm({ ...form, [key]: event.currentTarget.value })}
            />
          </label>
        ))}
      </div>
      <div class="actions">
        <Button disabled={status.busy !== null || !settings} onClick={search}>
          Search
        </Button>
        {error && <span role="alert">Give a number above 0 for {String(error.issues[0]?.path[0])}.</span>}
      </div>
      <StatusLine status={status} />
      {curve && text !== undefined && (
        <section class="status" aria-label="Twin">
          <h2>{found ? "The twin" : "The best so far"}</h2>
          <p class="text">{text}</p>
          {found && <p>{describeTwin(found)}</p>}
          <div class="actions">
            <Button secondary onClick={() => send({ type: "copy", text })}>
              Copy
            </Button>
          </div>
        </section>
      )}
      {curve && <Curve curve={curve} />}
      {found && (
        <div class="ruled">
          <Table
            name="Replies"
            rows={[
              ["input", "your prompt's reply", "the twin's reply"],
              ...found.outputs.map(({ input, original, twin }) => [input, original, twin]),
            ]}
          />
        </div>
      )}
    </>
  );
}

function Curve({ curve }: { curve: readonly number[] }): VNode {
  const top = Math.max(...curve) || 1;
  const points = curve
    .map((kl, at) => `${(100 * at) / Math.max(1, curve.length - 1)},${100 - (100 * kl) / top}`)
    .join(" ");
  const caption = `KL in the search: ${curve[0]?.toFixed(2)} → ${curve.at(-1)?.toFixed(2)} nats in ${curve.length - 1} steps`;
  return (
    <figure class="trend">
      <figcaption class="faint">{caption}</figcaption>
      <svg class="sparkline tall" viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={caption}>
        <polygon points={`0,100 ${points} 100,100`} />
        <polyline points={points} />
      </svg>
    </figure>
  );
}
