import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { tokensOfAll } from "../../src/base/tokens";
import { count } from "../../src/base/wording";
import type { ToPageOf } from "../../src/worker/pages";
import { Button } from "../controls";
import { send } from "../host";
import { Trace } from "../trace";
import { type Chat, chatSchema, hearing, keyOf, NEW_CHAT, type Reply, sayingOf } from "./chat";
import { Doing, Heading, useHost, useKept } from "../components/page";
import { type Draft, Rating } from "./rating";

type Stage = ToPageOf<"stage">["stage"];

export function Playground(): VNode {
  const [chat, change] = useKept(chatSchema, NEW_CHAT);
  const [stage, setStage] = useState<Stage>();
  const [draft, setDraft] = useState<Draft>();
  const [recording, setRecording] = useState(false);
  const [typed, type] = useState("");
  const activity = useHost((message) => {
    change((old) => hearing(old, message));
    if (message.type === "stage") {
      setStage(message.stage);
      activity.clear();
    }
    if (message.type === "recording") setRecording(message.on);
    if (message.type === "rated") setDraft(undefined);
    if (message.type === "heard")
      setDraft((old) => old && { ...old, comment: `${old.comment} ${message.text}`.trim() });
  });
  const end = useRef<HTMLElement>(null);
  const box = useRef<HTMLTextAreaElement>(null);
  // Only when VS Code gives the page the focus: one that comes back after a reload must not take it.
  useEffect(() => {
    const enter = (): void => {
      if (document.hasFocus() && document.activeElement === document.body) box.current?.focus({ preventScroll: true });
    };
    enter();
    addEventListener("focus", enter);
    return () => removeEventListener("focus", enter);
  }, []);
  const last = chat.turns.at(-1);
  useEffect(() => end.current?.scrollIntoView({ block: "nearest" }), [chat.turns.length, last?.replies[0]?.text]);

  const texts = JSON.stringify(stage?.texts);
  const fields = Object.fromEntries(stage?.fields.map(({ name, value }) => [name, chat.fields[name] ?? value]) ?? []);
  const idle = stage !== undefined && activity.busy === null;
  const say = (before: Chat, message: string): void => {
    const saying = sayingOf(before, fields, message);
    change(() => ({
      ...before,
      turns: [...before.turns, { message, texts, replies: saying.sides.map(() => ({ text: "" })) }],
    }));
    setDraft(undefined);
    send(saying);
  };
  const submit = (): void => {
    if (!idle || typed.trim() === "") return;
    say(chat, typed);
    type("");
  };
  const rating = (own: Draft, { text, calls, values = {} }: Reply): VNode => (
    <Rating
      {...{ draft: own, recording, group: chat.group, groups: stage?.groups ?? [] }}
      onComment={(comment) => setDraft({ ...own, comment })}
      onGroup={(group) => change((old) => ({ ...old, group }))}
      onCancel={() => setDraft(undefined)}
      onSave={() => {
        const feedback = {
          rating: own.rating,
          comment: own.comment,
          group: chat.group.trim() || NEW_CHAT.group,
          reply: text,
          calls,
          values,
        };
        send({ type: "rate", key: own.key, feedback });
      }}
    />
  );

  return (
    <>
      <Heading title="Playground">
        {stage ? `${stage.model} · The prompt as it stands in the editor` : "Reading the prompt"}
      </Heading>
      {stage && (
        <Setting
          stage={stage}
          values={fields}
          onChange={(name, value) => change((old) => ({ ...old, fields: { ...old.fields, [name]: value } }))}
        />
      )}
      <section aria-label="Conversation">
        {chat.turns.map(({ message, replies }, turn) => (
          <section key={turn}>
            <p class="message">{message}</p>
            <div class="replies">
              {replies.map((reply, side) => {
                const key = keyOf(turn, side);
                return (
                  <article key={key} class="reply">
                    {replies.length > 1 && (
                      <h2 class="faint">{side === 0 ? "Your prompt" : (chat.rival?.label ?? "The candidate")}</h2>
                    )}
                    {reply.trace && reply.trace.length > 1 && (
                      <details>
                        <summary class="faint">
                          {reply.calls?.map(({ name }) => name).join(", ") || count(reply.trace.length, "step")}
                        </summary>
                        <Trace trace={reply.trace} />
                      </details>
                    )}
                    <p class="text">{reply.text}</p>
                    {reply.note && <p class="notice">{reply.note}</p>}
                    {draft?.key === key
                      ? rating(draft, reply)
                      : reply.values && (
                          <Thumbs
                            saved={reply.saved}
                            onRate={(rated) => setDraft({ key, rating: rated, comment: "" })}
                          />
                        )}
                  </article>
                );
              })}
            </div>
          </section>
        ))}
      </section>
      <section ref={end} aria-label="Composer">
        <Doing activity={activity} />
        {last && stage && last.texts !== texts && <p class="faint">The prompt has changed since the last reply.</p>}
        <textarea
          ref={box}
          aria-label="Message"
          placeholder="A message. Enter sends it, and Shift+Enter starts a line."
          value={typed}
          onInput={(event) => type(event.currentTarget.value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
            event.preventDefault();
            submit();
          }}
        />
        <div class="actions">
          <Button disabled={!idle} onClick={submit}>
            Send
          </Button>
          <Button
            secondary
            disabled={!idle || !last}
            onClick={() => last && say({ ...chat, turns: chat.turns.slice(0, -1) }, last.message)}
          >
            Ask Again
          </Button>
          <Button secondary disabled={!idle || !last} onClick={() => change((old) => ({ ...old, turns: [] }))}>
            New Chat
          </Button>
          <Button
            secondary
            disabled={!idle}
            onClick={() =>
              chat.rival ? change((old) => ({ ...old, rival: undefined })) : send({ type: "pick-rival" })
            }
          >
            {chat.rival ? "Remove the Candidate" : "Add a Candidate…"}
          </Button>
          <Button secondary disabled={!idle} onClick={() => send({ type: "optimize" })}>
            Optimize
          </Button>
        </div>
      </section>
    </>
  );
}

function Thumbs({ saved, onRate }: { saved: string | undefined; onRate(rating: Draft["rating"]): void }): VNode {
  return (
    <div class="actions">
      {(["up", "down"] as const).map((rating) => (
        <button
          key={rating}
          type="button"
          class={`thumb ${rating}`}
          title={`Thumbs ${rating}`}
          aria-label={`Thumbs ${rating}`}
          onClick={() => onRate(rating)}
        >
          <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d="M2 7h3v7H2zM5 7l3-5c2 0 2 2 1 4.5h4c1 0 1.5 1 1 2L12.5 14H5" />
          </svg>
        </button>
      ))}
      {saved && <span class="faint">Saved in {saved}</span>}
    </div>
  );
}

function Setting({
  stage,
  values,
  onChange,
}: {
  stage: Stage;
  values: Chat["fields"];
  onChange(name: string, value: string): void;
}): VNode {
  return (
    <section aria-label="Prompt">
      <details>
        <summary class="faint">The prompt, about {count(tokensOfAll(stage.texts), "token")}</summary>
        <p class="text">{Object.values(stage.texts).join("\n\n")}</p>
      </details>
      <div class="fields">
        {stage.fields.map(({ name, choices }) => (
          <div key={name} class="labelled">
            {name}
            {choices.length > 0 ? (
              <select
                aria-label={name}
                value={values[name]}
                onChange={(event) => onChange(name, event.currentTarget.value)}
              >
                {choices.map((choice) => (
                  <option key={choice}>{choice}</option>
                ))}
              </select>
            ) : (
              <textarea
                aria-label={name}
                value={values[name]}
                onInput={(event) => onChange(name, event.currentTarget.value)}
              />
            )}
          </div>
        ))}
      </div>
    </section>
  );
}
