import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../components/controls";
import type { RatingDraft, ShownReply } from "./chat";

interface RatingProps {
  draft: RatingDraft;
  group: string;
  groups: readonly string[];
  recording: boolean;
  onComment(comment: string): void;
  onGroup(group: string): void;
  onRecord(): void;
  onSave(): void;
  onCancel(): void;
}

export function Rating({
  draft,
  group,
  groups,
  recording,
  onComment,
  onGroup,
  onRecord,
  onSave,
  onCancel,
}: RatingProps): VNode {
  const { rating, comment } = draft;
  const box = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (document.activeElement?.matches(".thumb")) box.current?.focus();
  }, [rating]);
  return (
    <section class="rating" aria-label="Rating">
      <label class="labelled">
        {rating === "up" ? "What is good about it?" : "What should it do instead?"}
        <textarea ref={box} value={comment} onInput={(event) => onComment(event.currentTarget.value)} />
      </label>
      <label class="labelled">
        Group
        <input list="groups" value={group} onInput={(event) => onGroup(event.currentTarget.value)} />
      </label>
      <datalist id="groups">
        {groups.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
      <div class="actions">
        <Button disabled={recording} onClick={onSave}>
          Save as a Case
        </Button>
        <Button secondary onClick={onRecord}>
          {recording ? "Stop Recording" : "Speak"}
        </Button>
        <Button secondary disabled={recording} onClick={onCancel}>
          Cancel
        </Button>
      </div>
    </section>
  );
}

/** A reply's thumbs, with the rating that was saved for it. Pressing a thumb again edits that. */
export function Thumbs({
  reply: { saved, rated },
  onRate,
}: {
  reply: ShownReply;
  onRate(draft: RatingDraft): void;
}): VNode {
  const edit = (rating: RatingDraft["rating"]): void => onRate({ rating, comment: rated?.comment ?? "" });
  return (
    <>
      <div class="actions">
        {(["up", "down"] as const).map((rating) => (
          <button
            key={rating}
            type="button"
            class={`thumb ${rating}`}
            title={`Thumbs ${rating}`}
            aria-label={`Thumbs ${rating}`}
            aria-pressed={rated?.rating === rating}
            onClick={() => edit(rating)}
          >
            <svg viewBox="0 0 16 16" aria-hidden="true">
              <path d="M2 7h3v7H2zM5 7l3-5c2 0 2 2 1 4.5h4c1 0 1.5 1 1 2L12.5 14H5" />
            </svg>
          </button>
        ))}
        {saved && <span class="faint">Saved in {saved}</span>}
      </div>
      {rated && (
        <p class="text">
          Rated {rated.rating === "up" ? "good" : "bad"}
          {rated.comment && `: ${rated.comment}`} ·{" "}
          <button type="button" class="link" onClick={() => edit(rated.rating)}>
            Edit
          </button>
        </p>
      )}
    </>
  );
}
