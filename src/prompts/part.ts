import type { JsonObject } from "../base/json";
import { LIMITS } from "../base/limits";
import { type Location, messageOf, Problem } from "../base/problem";
import { encodeText, lineAt, readTextFile } from "../base/text-file";
import { count } from "../base/wording";
import { bindTemplate, type ColumnOptions } from "./bind";
import type { MessageRole } from "./found";
import { keptPassages } from "./keep";
import { foundAt, type Place } from "./place";
import { type Rendered, rendererFor } from "./renderer";
import { ENGINES, type Slot } from "./slot";
import type { Template } from "./template";

/** One named piece of text that can be optimized, with where it lives. */
export interface Part {
  name: string;
  place: Place;
  /** Where it stood in the file when it was read. */
  span: { start: number; end: number };
  location: Location;
  /** The user's own text. */
  text: string;
  /** How it is sent, where its file shows that. A description is sent inside its schema. */
  role: MessageRole | "description" | undefined;
  /** What a description is of, if not a field of the answer. */
  describes?: "tool" | "skill";
  /** For a description: what a case shows of its subject, such as the field's right value or a request for the tool. */
  instancesIn?(caseId: number): string[];
  /** The step of a pipeline that sends it. */
  step?: string;
  /** It is a skill's body or an instruction file, which is rewritten a section at a time. */
  sectioned?: boolean;
  template: Template;
  /** An evaluator scores it as it stands, so it need not be a prompt, and its braces are text. */
  verbatim: boolean;
  /** Passages that must not change. */
  keep: readonly string[];
  /** The columns that a case may lack. */
  optional: readonly string[];
  notices: readonly string[];
  /** Throws what a template engine finds wrong. */
  render(text: string, values: JsonObject): Rendered[];
  /** Why a text could not be written to the place or rendered there, if so. Asked before any call is spent on the text. */
  unwritable(text: string): string | undefined;
}

/** A text for every part, by the part's name. */
export type Texts = Readonly<Record<string, string>>;

/** The user's own. */
export function textsOf(parts: readonly Part[]): Texts {
  return Object.fromEntries(parts.map(({ name, text }) => [name, text]));
}

export interface PartOptions extends ColumnOptions {
  keep?: readonly string[];
  /** A template with logic is code, and runs only in a trusted workspace. */
  trusted?: boolean;
  verbatim?: boolean;
  /** In place of what the columns would make of the text, for a piece of a call that was traced. */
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
  if (fault)
    throw new Problem(`${fault} Mend it, or set "template: plain" in the suite if it is plain text.`, location);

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
    render: (text, values) => compile(text)(values),
    unwritable,
  };
}

/** What a string's own language fills in must survive in any text that is written there. */
function interpolationsOnly({ interpolations }: Slot): Template {
  return { variables: interpolations.map(({ token }) => ({ token, column: token })), doubledBraces: false };
}
