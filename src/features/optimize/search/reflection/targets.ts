import { weightedPick } from "../../../../base/random";
import { mainPart } from "../../../../programs/main-part";
import type { Part } from "../../../../prompts/part";
import { tokenPattern } from "../../../../prompts/templates/template";
import type { MoveContext } from "../moves/move";

/**
 * Picks the part that a move rewrites. Messages and descriptions take turns. Among descriptions, fields that the
 * feedback names are preferred.
 */
export function partToRewrite({ search: { parts }, reflectionExamples, turn, random }: MoveContext): Part | undefined {
  const descriptions = parts.filter(({ role }) => role === "description");
  // An assistant's message is an example, and a message that is only `{{question}}` or kept text has nothing to
  // improve.
  const worded = parts.filter(
    ({ role, text, template, keep }) =>
      (role === "system" || role === "user") &&
      /\p{L}/u.test(keep.reduce((rest, kept) => rest.replace(kept, ""), text).replace(tokenPattern(template), "")),
  );
  const messages = worded.length > 0 ? worded : [mainPart(parts)];
  if (descriptions.length === 0) return messages[turn % messages.length];
  const round = worded.length > 0 ? Math.floor(turn / 2) : turn;
  if (worded.length > 0 && turn % 2 === 0) return messages[round % messages.length];

  const mentions = ({ place }: Part): number =>
    reflectionExamples.failures.filter(({ feedback }) =>
      feedback.includes(
        `"${place.name
          ?.replace(/\.doc$/, "")
          .split(".")
          .at(-1)}"`,
      ),
    ).length;
  return (
    weightedPick(new Map(descriptions.map((part) => [part, mentions(part)])), random) ??
    descriptions[round % descriptions.length]
  );
}
