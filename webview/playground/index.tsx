import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { tokensOfAll } from "../../src/base/text/tokens";
import { count } from "../../src/base/text/wording";
import { type FromPlayground, type ShownSetup, toPlaygroundSchema } from "../../src/worker/messages/playground";
import { Button } from "../components/controls";
import { Heading, StatusLine, useHost, useSavedState } from "../components/page";
import { Trace } from "../components/trace";
import { sender } from "../host";
import {
  type Chat,
  chatRequestOf,
  chatSchema,
  keyOf,
  NEW_CHAT,
  type RatingDraft,
  type ShownReply,
  withHostMessage,
  withQuestion,
  withReply,
} from "./chat";
import { Rating, Thumbs } from "./rating";
import "./playground.css";

const send = sender<FromPlayground>();

export function PlaygroundPage(): VNode {
  const [chat, change] = useSavedState(chatSchema, NEW_CHAT);
  const [setup, setSetup] = useState<ShownSetup>();
  /** The reply whose comment is being spoken. */
  const [spoken, setSpoken] = useState("");
  const [recording, setRecording] = useState(false);
  const { typed = "" } = chat;
  const setDraft = (key: string, draft: RatingDraft | undefined): void =>
    change((old) => withReply(old, key, () => ({ draft })));
  const status = useHost(toPlaygroundSchema, (message) => {
    change((old) => withHostMessage(old, message));
    if (message.type === "setup") {
      setSetup(message.setup);
      status.clearError();
    }
    if (message.type === "recording") setRecording(message.on);
    if (message.type === "transcript")
      change((old) =>
        withReply(old, spoken, ({ draft }) => ({
          draft: draft && { ...draft, comment: `${draft.comment} ${message.text}`.trim() },
        })),
      );
  });
  const end = useRef<HTMLElement>(null);
  const box = useRef<HTMLTextAreaElement>(null);
  // Focus the message box only when VS Code focuses the page: a page restored after a reload must not take the focus.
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

  const texts = JSON.stringify(setup?.texts);
  const fields = Object.fromEntries(setup?.fields.map(({ name, value }) => [name, chat.fields[name] ?? value]) ?? []);
  const idle = setup !== undefined && status.busy === null;
  const ask = (message: string, again: boolean): void => {
    send(chatRequestOf(again ? { ...chat, turns: chat.turns.slice(0, -1) } : chat, fields, message));
    change((old) => withQuestion(old, message, texts, again));
  };
  const submit = (): void => {
    if (idle && typed.trim() !== "") ask(typed, false);
  };
  const rating = (key: string, own: RatingDraft, { text, calls, values = {} }: ShownReply): VNode => (
    <Rating
      {...{ draft: own, recording, group: chat.group, groups: setup?.groups ?? [] }}
      onComment={(comment) => setDraft(key, { ...own, comment })}
      onGroup={(group) => change((old) => ({ ...old, group }))}
      onRecord={() => {
        if (!recording) setSpoken(key);
        send({ type: "record" });
      }}
      onCancel={() => setDraft(key, undefined)}
      onSave={() => {
        const feedback = {
          rating: own.rating,
          comment: own.comment,
          group: chat.group.trim() || NEW_CHAT.group,
          reply: text,
          calls,
          values,
        };
        send({ type: "rate", key, feedback });
      }}
    />
  );

  return (
    <>
      <Heading title="Playground">
        {setup ? `${setup.model} · The prompt as it stands in the editor` : "Reading the prompt"}
      </Heading>
      {setup && (
        <PromptFields
          setup={setup}
          values={fields}
          onChange={(name, value) => change((old) => ({ ...old, fields: { ...old.fields, [name]: value } }))}
        />
      )}
      <section aria-label="Conversation">
        {chat.turns.map(({ message, replies }, turn) => (
          <section key={turn}>
            <p class="message">{message}</p>
            <div class="replies">
              {replies.map((reply, column) => {
                const key = keyOf(turn, column);
                return (
                  <article key={key} class={reply.formerColumn === undefined ? "reply" : "reply earlier"}>
                    {replies.length > 1 && <h2 class="faint">{titleOf(chat, reply, column)}</h2>}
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
                    {reply.draft
                      ? rating(key, reply.draft, reply)
                      : reply.values && <Thumbs reply={reply} onRate={(draft) => setDraft(key, draft)} />}
                  </article>
                );
              })}
            </div>
          </section>
        ))}
      </section>
      <section ref={end} aria-label="Composer">
        <StatusLine status={status} />
        {last && setup && last.texts !== texts && <p class="faint">The prompt has changed since the last reply.</p>}
        <textarea
          ref={box}
          aria-label="Message"
          placeholder="A message. Enter sends it, and Shift+Enter starts a line."
          value={typed}
          onInput={({ currentTarget: { value } }) => change((old) => ({ ...old, typed: value }))}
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
          <Button secondary disabled={!idle || !last} onClick={() => last && ask(last.message, true)}>
            Ask Again
          </Button>
          <Button secondary disabled={!idle || !last} onClick={() => change((old) => ({ ...old, turns: [] }))}>
            New Chat
          </Button>
          <Button
            secondary
            disabled={!idle}
            onClick={() =>
              chat.rival ? change((old) => ({ ...old, rival: undefined })) : send({ type: "pick-version" })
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

function titleOf({ rival }: Chat, { formerColumn }: ShownReply, column: number): string {
  const whose = (formerColumn ?? column) === 0 ? "Your prompt" : (rival?.label ?? "The candidate");
  return formerColumn === undefined ? whose : `${whose}, earlier`;
}

function PromptFields({
  setup,
  values,
  onChange,
}: {
  setup: ShownSetup;
  values: Chat["fields"];
  onChange(name: string, value: string): void;
}): VNode {
  return (
    <section aria-label="Prompt">
      <details>
        <summary class="faint">The prompt, about {count(tokensOfAll(setup.texts), "token")}</summary>
        <p class="text">{Object.values(setup.texts).join("\n\n")}</p>
      </details>
      <div class="fields">
        {setup.fields.map(({ name, choices }) => (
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
