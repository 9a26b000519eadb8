import path from "node:path";
import { LIMITS } from "../base/limits";
import { Problem } from "../base/problem";
import { bytes } from "../base/text/wording";
import { findInSource } from "./finders";
import { findInDotprompt } from "./formats/dotprompt";
import { findInInstructions, findInSkill } from "./formats/instructions";
import { findInPrompty } from "./formats/prompty";
import { WHOLE } from "./formats/sections";
import { findInText } from "./formats/text";
import type { Found, Place } from "./found";
import { isOtherCode, isSourceCode } from "./literals/syntaxes";

/**
 * Finds the texts in one file that a suite can name. There are two routes:
 * - A prompt file is recognised by its name in `FORMATS`, and read by that format's finder.
 * - In code, notebooks and data, every string is read with its syntax path: the variables, keys and calls around it.
 *   That path gives the string its name and, with its words, decides whether it is a prompt.
 */

type Finder = (file: string, source: string) => Found[] | Promise<Found[]>;

/** Prompt file formats, by the file's name. */
const FORMATS: [RegExp, Finder][] = [
  [/^skill\.md$/, findInSkill],
  [
    /\.(?:prompt|instructions|agent|chatmode)\.md$|^(?:agents|claude|gemini|copilot-instructions)\.md$/,
    findInInstructions,
  ],
  [/\.prompty$/, findInPrompty],
  [/\.prompt$/, findInDotprompt],
  [/\.(?:jinja2?|j2)$/, (file, source) => findInText(file, source, "jinja")],
  [/\.njk$/, (file, source) => findInText(file, source, "nunjucks")],
  [/\.(?:hbs|handlebars)$/, (file, source) => findInText(file, source, "handlebars")],
  [/\.mustache$/, (file, source) => findInText(file, source, "mustache")],
];

/** The files that prompts are looked for in. */
export const PROMPT_GLOB =
  "**/*.{md,txt,prompty,prompt,jinja,jinja2,j2,njk,hbs,handlebars,mustache,py,ipynb,js,jsx,mjs,cjs,ts,tsx,mts,cts,go,java,cs,rs,rb,php,json,jsonc,yaml,yml,toml}";

/** Every text in a file that a suite can name, whether or not it looks like a prompt. */
export async function findAll(file: string, source: string): Promise<Found[]> {
  if (!source.includes("\n") && /\r./.test(source))
    throw new Problem("The file's lines end in CR alone. Save it with LF or CRLF line ends.", { file });
  const name = path.basename(file).toLowerCase();
  const format = FORMATS.find(([pattern]) => pattern.test(name))?.[1];
  const inSource = format ? undefined : await findInSource(file, source);
  if (inSource) return inSource;
  if (isOtherCode(file)) {
    throw new Problem(`Burnish cannot read strings in ${path.extname(file)} files. Move the prompt to a text file.`, {
      file,
    });
  }
  if (source.length > LIMITS.sourceBytes) {
    throw new Problem(
      `The file is over ${bytes(LIMITS.sourceBytes)}, which is too large for a prompt. Name a smaller one.`,
      { file },
    );
  }
  return (format ?? findInText)(file, source);
}

/** The prompts and descriptions in a file, in source order. */
export async function findPrompts(file: string, source: string): Promise<Found[]> {
  return (await findAll(file, source)).filter(({ kind }) => kind !== "other");
}

export function placeOf(file: string, { name }: Found): Place {
  return name === WHOLE && !isSourceCode(file) ? { file } : { file, name };
}
