import type { EngineName } from "../slot";
import { isStructure } from "./cells";
import { variablesOf } from "./engines/jinja/analysis/variables";
import { PARTIAL, partialNamed } from "./engines/partials";

/** Reads the tags of Jinja, Handlebars and Mustache without their engines, which the extension host does not load. */

const RAW = /\{%[-+]?\s*raw\s*-?%\}[\s\S]*?\{%[-+]?\s*endraw\s*[-+]?%\}/.source;
/**
 * A string in a tag, which may contain the tag's closing braces. A quote inside a word is an apostrophe, in braces that
 * are not code.
 */
const STRING = /(?<!\w)(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')(?!\w)/.source;
/** Code whose braces are balanced, with dicts nested this deep. */
const balanced = (depth: number): string => `(?:${STRING}|[^"'{}]${depth > 0 ? `|\\{${balanced(depth - 1)}\\}` : ""})*`;
const PRINT = `\\{\\{${balanced(3)}\\}\\}|\\{\\{[\\s\\S]*?\\}\\}`;
const BLOCK = `\\{%(?:${STRING}|[^"'%]|%(?!\\}))*%\\}|\\{%[\\s\\S]*?%\\}|\\{#[\\s\\S]*?#\\}`;
const JINJA_TAG = new RegExp(`${RAW}|${PRINT}|${BLOCK}`, "g");
/** Handlebars adds long comments, triple braces, and a backslash that makes a tag text. */
const ANY_TAG = new RegExp(
  `${RAW}|\\{\\{!--[\\s\\S]*?--\\}\\}|\\{\\{\\{[\\s\\S]*?\\}\\}\\}|(?<!\\\\)(?:${PRINT})|${BLOCK}`,
  "g",
);
const OPENS =
  /^\{%[-+]?\s*(?:(?:if|for|macro|block|call|filter|with)\b|set\s+[\w.]+\s*(?:\||[-+]?%\}))|^\{\{~?\s*(?:#|\^\s*\w)/;
const CLOSES = /^\{%[-+]?\s*end(?:if|for|macro|block|call|filter|with|set)\b|^\{\{~?\s*\//;
const LOADS = /^\{%[-+]?\s*(?:include|extends|import|from)\s+["'[]/;
/** Tags that only Jinja has: a statement, a comment, a filter, an index, a method's call, `~` or an inline `if`. */
const ONLY_JINJA =
  /^\{%[-+]?\s*(?:set|raw|include)\b|^\{#[-\s]|^\{\{-|^\{\{\s*[\w.]+(?:\s*[|[]|\.\w+\(|\s*~\s*[\w"']|\s+if\s.+\selse\s)/;
const CONSTANT = /^\{\{\s*(?:[tT]rue|[fF]alse|[nN]one)\s*\}\}$/;
const SIMPLE = /^\{\{\s*(?!else\b|this\b|history\b)[\p{L}_][\p{L}\p{N}_]*\s*\}\}$/u;

export interface Tag {
  token: string;
  offset: number;
  /** How many loops and conditions are open around the tag. */
  depth: number;
}

function isJinjaLike(engine: EngineName | undefined): boolean {
  return engine === "jinja" || engine === "nunjucks";
}

export function tagsIn(text: string, engine?: EngineName): Tag[] {
  let depth = 0;
  return [...text.matchAll(isJinjaLike(engine) ? JINJA_TAG : ANY_TAG)].map(({ 0: token, index }) => {
    if (CLOSES.test(token)) depth--;
    return { token, offset: index, depth: OPENS.test(token) ? depth++ : depth };
  });
}

export function depthAt(text: string, offset: number): number {
  const last = tagsIn(text).findLast((tag) => tag.offset < offset);
  return last ? last.depth + Number(OPENS.test(last.token)) : 0;
}

/** Whether a tag only prints a value, and so may move. Other tags give the template its structure. */
export function prints({ token }: Tag): boolean {
  return /^\{\{/.test(token) && !/^\{\{~?\s*(?:[#/^>!]|else\b|role\b)/.test(token);
}

/** The engine that a text needs, if it has more than plain variables. */
export function engineFor(text: string, named: EngineName | undefined): EngineName | undefined {
  const tags = tagsIn(text).filter(({ token }) => !SIMPLE.test(token));
  // An unclosed tag is an error in Jinja2, which only the engine reports.
  if (named === "jinja" && (/\{[{%#]/.test(text.replace(ANY_TAG, " ")) || tagsIn(text).some(isConstant))) return named;
  if (named) return tags.length > 0 || text.includes("\\{{") ? named : undefined;
  if (tags.some(({ token }) => /^\{\{~?\s*[#^>!]\s*[\w-]|^\{\{\{\s*[\w.]+\s*\}\}\}/.test(token))) return "handlebars";
  if (tags.some(({ token }) => LOADS.test(token))) return "jinja";
  const jinja = tags.some(({ token }) => OPENS.test(token) || ONLY_JINJA.test(token));
  return jinja && (text.includes("{{") || tags.some(({ token }) => CLOSES.test(token))) ? "jinja" : undefined;
}

function isConstant({ token }: Tag): boolean {
  return CONSTANT.test(token);
}

export interface Reference {
  name: string;
  offset: number;
  /** The value is used unconditionally, so every case must have it. */
  required: boolean;
  /** The value is looped over or indexed, so a table's cell holds it as JSON. */
  structured: boolean;
}

/** Where a template is, and what renders it. With the folder, the files that it includes are read too. */
export interface Origin {
  engine?: EngineName;
  folder?: string;
}

/** The outside values that a template refers to. */
export function referencesIn(text: string, { engine, folder }: Origin = {}): Reference[] {
  // Handlebars' own words are plain names to Jinja's parser.
  const jinja = engine ? isJinjaLike(engine) : text.includes("{%") || !/\{\{\s*(?:else|this|history)\b/.test(text);
  const parsed = jinja ? parsedReferences(text, folder) : undefined;
  return parsed ?? [...wordsIn(text), ...(folder === undefined ? [] : inPartials(text, folder, []))];
}

/** The references that Jinja's parser finds, or `undefined` if the text is not Jinja. */
function parsedReferences(text: string, folder: string | undefined): Reference[] | undefined {
  try {
    const { reads, usages } = variablesOf(text, folder);
    return reads.map(({ name, offset, required }) => ({
      name,
      offset,
      required: required && name !== "history",
      structured: isStructure(usages.get(name) ?? new Set()),
    }));
  } catch {
    return undefined;
  }
}

/** A Handlebars partial sees the values around its tag, and its own arguments. */
function inPartials(text: string, folder: string, through: string[]): Reference[] {
  return tagsIn(text).flatMap(({ token, offset, depth }) => {
    const name = /^\{\{~?!/.test(token) ? undefined : [...token.matchAll(PARTIAL)][0]?.[1];
    const source = name === undefined || through.includes(name) ? undefined : partialNamed(name, folder);
    if (name === undefined || source === undefined) return [];
    const given = new Set(token.match(/\w+(?=\s*=)/g));
    // After `{{> card person}}` the partial's names are the person's fields.
    const ownContext = /^\s+[\w.]+(?![\w.]|\s*=)/.test(token.replace(PARTIAL, ""));
    return [...wordsIn(source), ...inPartials(source, folder, [...through, name])]
      .filter((reference) => !given.has(reference.name))
      .map((reference) => ({ ...reference, offset, required: reference.required && depth === 0 && !ownContext }));
  });
}

const WORDS = new Set(
  `if elif else endif for endfor in is not and or set endset macro endmacro block endblock call endcall filter endfilter with endwith
   include import from as loop true false none null True False None each unless this lookup log json media history role section
   ifEquals unlessEquals`.split(/\s+/),
);

/**
 * Guesses the references from the words in each tag, for Handlebars, Mustache, and text that Jinja's parser cannot
 * read.
 */
function wordsIn(text: string): Reference[] {
  const tags = tagsIn(text).filter(({ token }) => !/^\{#|^\{\{~?\s*[!/]|^\{%-?\s*raw/.test(token));
  const declarations = tags.flatMap(
    ({ token }) =>
      /\bfor\s+([\w\s,]+?)\s+in\b|\bset\s+(\w+)|\bas\s+\|([^|]*)\||\bmacro\s+([^)]*)/.exec(token)?.slice(1) ?? [],
  );
  const local = new Set(declarations.flatMap((names) => names?.match(/\w+/g) ?? []));
  return tags.flatMap((tag) => {
    const partial = tag.token.replace(PARTIAL, "{{>");
    const code = partial.replace(/"[^"]*"|'[^']*'|\|\s*\w+|\bis\s+(?:not\s+)?\w+|\b\w+\s*=(?!=)|\.\.\//g, " ");
    return [...code.matchAll(/(?<![\p{L}\p{N}_.@])[\p{L}_][\p{L}\p{N}_]*(?![\p{L}\p{N}_(])/gu)].flatMap(
      ({ 0: name, index }) => {
        const [before, after] = [code.slice(0, index), code.slice(index + name.length)];
        // A keyword such as `history` or `role` is also a likely name for a value.
        const operand =
          /(?:\bin|#\s*each)\s+$/.test(before) ||
          (/^\{\{\s*$/.test(before) &&
            /^\s*\}\}$/.test(after) &&
            !/^(?:else|this|history)$/.test(name) &&
            !/["']/.test(tag.token));
        if (local.has(name) || (WORDS.has(name) && !operand)) return [];
        const required =
          tag.depth === 0 &&
          (prints(tag) || /(?:\bin|#\s*each)\s+$/.test(before)) &&
          !/\|\s*d(?:efault)?\b|\b(?:or|if)\b/.test(tag.token) &&
          name !== "history";
        return [
          {
            name,
            offset: tag.offset,
            required,
            structured:
              /^[.[]/.test(after) ||
              /^\{\{>\s*$/.test(before) ||
              /(?:\bin|each|with|json|[#^])\s*$/.test(before) ||
              /\|\s*(?:join|length|first|last|dump|tojson)/.test(tag.token),
          },
        ];
      },
    );
  });
}
