import type { Found, MessageRole } from "../found";
import type { Dialect } from "../slot";
import { depthAt } from "../templates/tags";
import { bodyStart, proseSlot } from "./body";

/** The name of a file's only prompt, and of the conversation that its messages make. */
export const WHOLE = "prompt";

export interface MessageSyntax {
  /** Matches what starts a message, with the role in its first group. Needs the `g` flag. */
  marker: RegExp;
  /** The role of text before the first marker. */
  first: MessageRole;
  /** The format strips the white space around each message. */
  trims: boolean;
  dialect: Dialect;
}

export function roleNamed(name: string): MessageRole {
  const lower = name.toLowerCase();
  if (lower === "system" || lower === "developer") return "system";
  return lower === "assistant" || lower === "model" ? "assistant" : "user";
}

/** `system`, `user`, `user.2`: a name for each of a conversation's messages. */
export function turnNames(roles: readonly string[]): string[] {
  return roles.map((role, at) => {
    const earlier = roles.slice(0, at).filter((other) => other === role).length;
    return earlier === 0 ? role : `${role}.${earlier + 1}`;
  });
}

/**
 * Splits a file's body into messages. A marker inside a loop or a condition stays in its message's text, and takes
 * effect when that text is rendered.
 */
export function splitIntoMessages(
  file: string,
  source: string,
  { marker, first, trims, dialect }: MessageSyntax,
): Found[] {
  const offset = bodyStart(source);
  const body = source.slice(offset);
  const outerMarkers = (text: string): RegExpExecArray[] =>
    [...text.matchAll(marker)].filter(({ index }) => depthAt(text, index) === 0);
  const markers = outerMarkers(body);
  const stretches = [undefined, ...markers].flatMap((match, at) => {
    const from = match ? match.index + match[0].length : 0;
    const raw = body.slice(from, markers[at]?.index);
    const [lead, trail] = [raw.slice(0, raw.length - raw.trimStart().length), raw.slice(raw.trimEnd().length)];
    if (raw.trim() === "") return [];
    const span = { start: offset + from + lead.length, end: offset + from + raw.length - trail.length };
    // The body as a whole is trimmed in every format.
    const padding = [match ? lead : "", markers[at] ? trail : ""].map((space) =>
      trims ? "" : space.replaceAll("\r", ""),
    );
    return [
      { role: match ? roleNamed(match[1] ?? "") : first, span, before: padding[0] ?? "", after: padding[1] ?? "" },
    ];
  });

  const whyInvalid = (text: string): string | undefined => {
    if (text.trim() === "") return "An empty text would remove the message. Write something.";
    const [added] = outerMarkers(text);
    if (added) return `The text holds ${added[0].trim()}, which would start another message. Word it another way.`;
    return depthAt(text, text.length) === 0
      ? undefined
      : "The text opens a loop or a condition that it does not close.";
  };
  const names = turnNames(stretches.map(({ role }) => role));
  return stretches.map(({ role, span, before, after }, turn) => ({
    name: markers.length === 0 ? WHOLE : (names[turn] ?? role),
    slot: proseSlot(file, source, span, { ...dialect, padding: [before, after] }, whyInvalid),
    kind: "prompt",
    role: markers.length === 0 ? undefined : role,
    conversation: stretches.length > 1 ? { name: WHOLE, turn } : undefined,
  }));
}
