import { Problem } from "../base/problem";
import { encodeText, lineAt, readTextFile } from "../base/text-file";
import { bindTemplate, type Columns } from "./bind";
import { locate, type Place } from "./place";
import type { Template } from "./template";

/** One named piece of text that can be optimized, with where it lives. */
export interface Part {
  name: string;
  place: Place;
  /** Where it stood in the file when it was read. */
  span: { start: number; end: number };
  /** The user's own text. */
  text: string;
  template: Template;
  /** Why a text could not be written to the place, if it could not. Asked before any call is spent on the text. */
  unwritable(text: string): string | undefined;
}

/** A text for every part, by the part's name. */
export type Texts = Readonly<Record<string, string>>;

export async function readPart(name: string, place: Place, columns: Columns): Promise<Part> {
  const file = await readTextFile(place.file);
  const slot = await locate(place, file.text);
  const where = { file: place.file, line: lineAt(file.text, slot.start) };
  if (slot.text.trim() === "")
    throw new Problem("The prompt is empty. Write a first version; one line will do.", where);
  return {
    name,
    place,
    span: { start: slot.start, end: slot.end },
    text: slot.text,
    template: bindTemplate(slot, columns, where),
    unwritable(text) {
      try {
        const encodable = encodeText({ ...file, text: slot.spell(text) });
        return encodable ? undefined : `It has characters that the file's encoding, ${file.encoding}, lacks.`;
      } catch (error) {
        if (error instanceof Problem) return error.reason;
        throw error;
      }
    },
  };
}
