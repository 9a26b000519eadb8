import type { VNode } from "preact";
import { Button } from "../components/controls";

/** A rating that is being written. */
export interface RatingDraft {
  key: string;
  rating: "up" | "down";
  comment: string;
}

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
  return (
    <section class="rating" aria-label="Rating">
      <label class="labelled">
        {rating === "up" ? "What is good about it?" : "What should it do instead?"}
        <textarea value={comment} onInput={(event) => onComment(event.currentTarget.value)} />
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
