import type { VNode } from "preact";
import { count } from "../../src/base/text/wording";
import { type ContentPiece, contentOf, type Field } from "../../src/runs/view/content";

/** A text in which conversations and tool calls are drawn as such. With `brief`, a conversation shows only its last turn. */
export function Content({ text, brief }: { text: string; brief?: boolean }): VNode {
  const pieces = contentOf(text);
  const earlier = brief ? pieces.filter(({ kind }) => kind === "message").slice(0, -1) : [];
  return (
    <>
      {earlier.length > 0 && <span class="piece faint">After {count(earlier.length, "turn")}:</span>}
      <Pieces pieces={pieces.filter((piece) => !earlier.includes(piece))} />
    </>
  );
}

function Pieces({ pieces }: { pieces: readonly ContentPiece[] }): VNode {
  return (
    <>
      {pieces.map((piece, at) => {
        if (piece.kind === "call") return <ToolCall key={at} name={piece.name} fields={piece.fields} />;
        if (piece.kind === "text")
          return (
            <span key={at} class="piece text">
              {piece.text}
            </span>
          );
        return (
          <span key={at} class={`piece turn ${piece.role === "user" ? "user" : ""}`}>
            <span class="role">{piece.role}</span> <Pieces pieces={piece.pieces} />
          </span>
        );
      })}
    </>
  );
}

function ToolCall({ name, fields }: { name: string; fields: readonly Field[] }): VNode {
  return (
    <span class="piece tool-call">
      <span class="role">calls</span> <strong>{name}</strong>
      {fields.map(([field, value], at) => (
        <span key={field}>
          {at === 0 ? " with " : ", "}
          <span class="faint">{field}:</span> {value}
        </span>
      ))}
    </span>
  );
}
