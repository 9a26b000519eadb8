import { secretKeysIn } from "../../base/text/secret-keys";
import type { Slot } from "../../prompts/slot";
import { type Finding, toFileFinding } from "./finding";

export function keysIn(slot: Slot, source: string): Finding[] {
  return secretKeysIn(slot.text).map(({ 0: key, index: start }) => {
    const span = { start, end: start + key.length };
    const message = "This looks like a secret key. A model can repeat it to anyone. Take it out, and revoke it.";
    const fix = { title: "Remove the key", edit: { ...span, insert: "[key]" } };
    return toFileFinding({ code: "key", severity: "error", message, ...span, fix }, slot, source);
  });
}
