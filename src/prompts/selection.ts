import { Problem } from "../base/problem";
import type { Anchor, Slot } from "./slot";

export async function describeSelection(
  _file: string,
  source: string,
  start: number,
  end: number,
): Promise<{ name: string; anchor: Anchor }> {
  const after = source.slice(0, start).replaceAll("\r\n", "\n");
  const before = source.slice(end).replaceAll("\r\n", "\n");
  return { name: "selection", anchor: before ? { after, before } : { after } };
}

export async function locateSelection(file: string, source: string, anchor: Anchor): Promise<Slot> {
  const spell = (text: string): string => (source.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
  const at = source.indexOf(spell(anchor.after));
  const start = at + spell(anchor.after).length;
  const end = anchor.before ? source.indexOf(spell(anchor.before), start) : source.length;
  if (at < 0 || end < 0) throw new Problem("The text around the prompt has changed. Select it again.", { file });
  const text = source.slice(start, end).replaceAll("\r\n", "\n");
  return { start, end, text, interpolations: [], template: "unknown", spell };
}
