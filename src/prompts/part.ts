import { encodeText, lineAt, readTextFile } from "../base/files/text-file";
import type { JsonObject } from "../base/json";
import { LIMITS } from "../base/limits";
import { type Location, messageOf, Problem } from "../base/problem";
import { count } from "../base/text/wording";
import type { MessageRole } from "./found";
import { keptPassages } from "./keep";
import { foundAt, type Place } from "./place";
import { ENGINES, type Slot } from "./slot";
import { bindTemplate, type ColumnOptions } from "./templates/bind";
import { type Rendered, rendererFor } from "./templates/renderer";
import type { Template } from "./templates/template";

/**
 * A part is the unit that Burnish optimizes. This folder takes a part from the user's file and back again:
 * 1. A suite names a `Place`. Finding gives the text there as a `Slot`, which knows how to write another text in its
 *    stead.
 * 2. The text's variables are bound to the cases' columns, and the template renders a candidate's text for each case.
 * 3. Each proposed text is validated against the part before any call is spent on it.
 * 4. The winner is merged with the user's edits since the run, and written back through the slot.
 */

/** One named text that can be optimized, with its place in a file. */
export interface Part {
  name: string;
  place: Place;
  /** The part's span in the file at the time of reading. */
  span: { start: number; end: number };
  location: Location;
  /** The user's own text. */
  text: string;
  /** The role that the part is sent in, if its file shows that. A description is sent inside its schema. */
  role: MessageRole | "description" | undefined;
  /** What a description describes, if not a field of the answer. */
  describes?: "tool" | "skill";
  /** For a description: what a case shows of its subject, such as the field's right value or a request for the tool. */
  instancesIn?(caseId: number): string[];
  /** The pipeline step that sends the part. */
  step?: string;
  /** The part is a skill's body or an instruction file, which is rewritten one section at a time. */
  sectioned?: boolean;
  template: Template;
  /**
   * An evaluator scores the text without rendering it, so the text need not be a prompt, and its braces are literal.
   */
  verbatim: boolean;
  /** Passages that must not change. */
  keep: readonly string[];
  /** The columns that a case may lack. */
  optional: readonly string[];
  notices: readonly string[];
  /** Whether `render` can fail on a case: in a template's engine, on a path into a value, or on a thread. */
  mayFail?: boolean;
  /** Fills a text with a case's values. Throws the template engine's errors. */
  render(text: string, values: JsonObject): Rendered[];
  /**
   * Why a text cannot be written to the place or compiled, or `undefined` if it can. Ask before spending a call on the
   * text.
   */
  unwritable(text: string): string | undefined;
}

/** A text for every part, by the part's name. */
export type Texts = Readonly<Record<string, string>>;

/** The texts of the original prompt. */
export function textsOf(parts: readonly Pick<Part, "name" | "text">[]): Texts {
  return Object.fromEntries(parts.map(({ name, text }) => [name, text]));
}

export interface PartOptions extends ColumnOptions {
  keep?: readonly string[];
  /** A template with logic is code, and runs only in a trusted workspace. */
  trusted?: boolean;
  verbatim?: boolean;
  /** A template to use instead of binding the text to the columns, for a piece of a traced call. */
  template?: Template;
  /** The texts of files that the editor has not saved. */
  unsaved?: ReadonlyMap<string, string>;
}

export async function readPart(name: string, place: Place, options: PartOptions): Promise<Part> {
  const saved = await readTextFile(place.file);
  const file = { ...saved, text: options.unsaved?.get(place.file) ?? saved.text };
  const { slot, role, schema } = await foundAt(place, file.text);
  const location = { file: place.file, line: lineAt(file.text, slot.start) };
  if (slot.text.trim() === "")
    throw new Problem("The prompt is empty. Write a first version; one line will do.", location);
  if (slot.text.length > LIMITS.promptCharacters) {
    throw new Problem(
      `The prompt is over ${count(LIMITS.promptCharacters, "character")}. Select the part of it to optimize.`,
      location,
    );
  }
  const { verbatim = false } = options;
  const { template, notices } =
    options.template || verbatim
      ? { template: options.template ?? interpolationsOnly(slot), notices: [] }
      : bindTemplate(slot, options, location);
  if (template.logic && options.trusted === false) {
    throw new Problem(
      "This template has loops, conditions or filters, which are code, and the workspace is not trusted. Trust it to run them.",
      location,
    );
  }

  const named = options.engine ?? slot.dialect?.engine;
  const engine = verbatim ? undefined : ENGINES.find((each) => each === named);
  const renderer = await rendererFor(place.file, template, { ...slot.dialect, engine });
  const compiled = new Map<string, ReturnType<typeof renderer>>();
  const compile = (text: string): ReturnType<typeof renderer> => {
    const fill = compiled.get(text) ?? renderer(text);
    compiled.set(text, fill);
    return fill;
  };
  const unwritable = (text: string): string | undefined => {
    try {
      compile(text);
      return encodeText({ ...file, text: slot.spell(text) })
        ? undefined
        : `It has characters that the file's encoding, ${file.encoding}, lacks.`;
    } catch (error) {
      return error instanceof Problem
        ? error.reason
        : `The template cannot be read: ${messageOf(error).replace(/\s+/g, " ")}.`;
    }
  };
  const fault = unwritable(slot.text);
  if (fault) throw new Problem(`${fault} Fix it, or set "template: plain" in the suite if it is plain text.`, location);

  return {
    name,
    place,
    span: { start: slot.start, end: slot.end },
    location,
    text: slot.text,
    role: schema === undefined ? role : "description",
    sectioned: slot.dialect?.instructions,
    template,
    verbatim,
    keep: keptPassages(slot, options.keep ?? [], location),
    optional: [
      ...Object.keys(slot.dialect?.defaults ?? {}),
      ...(template.logic?.inputs ?? []).flatMap(({ column, required }) => (required ? [] : column)),
    ],
    notices,
    mayFail:
      template.logic !== undefined ||
      template.variables.some(({ path, column }) => path ?? slot.dialect?.threads?.includes(column)),
    render: (text, values) => compile(text)(values),
    unwritable,
  };
}

/**
 * The template of a verbatim part. Its only variables are the string's interpolations, which every new text must keep.
 */
function interpolationsOnly({ interpolations }: Slot): Template {
  return { variables: interpolations.map(({ token }) => ({ token, column: token })), doubledBraces: false };
}
