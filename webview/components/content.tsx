import type { VNode } from "preact";
import { type ContentPiece, contentOf, type Field } from "../../src/runs/view/content";

/** A text in which conversations and tool calls are drawn as such. */
export function Content({ text }: { text: string }): VNode {
  return <Pieces pieces={contentOf(text)} />;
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

export function ToolCall({ name, fields }: { name: string; fields: readonly Field[] }): VNode {
  return (
    <span class="piece tool-call">
      <span class="role">calls</span> <strong>{name}</strong>
      {fields.map(([field, value]) => (
        <span key={field} class="argument">
          {" "}
          <span class="faint">{field}</span> {value}
        </span>
      ))}
    </span>
  );
}
