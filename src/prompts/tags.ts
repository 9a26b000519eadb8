import type { EngineName } from "./slot";

/** The tags of Jinja, Handlebars and Mustache, read without their engines, which the editor's host does not load. */

const TAG =
  /\{%-?\s*raw\s*-?%\}[\s\S]*?\{%-?\s*endraw\s*-?%\}|\{\{!--[\s\S]*?--\}\}|\{\{\{[\s\S]*?\}\}\}|(?<!\\)\{\{[\s\S]*?\}\}|\{%[\s\S]*?%\}|\{#[\s\S]*?#\}/g;
const OPENS = /^\{%[-+]?\s*(?:if|for|macro|block|call|filter|with)\b|^\{\{~?\s*(?:#|\^\s*\w)/;
const CLOSES = /^\{%[-+]?\s*end(?!set|raw)|^\{\{~?\s*\//;
const SIMPLE = /^\{\{\s*(?!else\b|this\b|history\b)[\p{L}_][\p{L}\p{N}_]*\s*\}\}$/u;

export interface Tag {
  token: string;
  offset: number;
  /** How many loops and conditions are open around it. */
  depth: number;
}

export function tagsIn(text: string): Tag[] {
  let depth = 0;
  return [...text.matchAll(TAG)].map(({ 0: token, index }) => {
    if (CLOSES.test(token)) depth--;
    return { token, offset: index, depth: OPENS.test(token) ? depth++ : depth };
  });
}

export function depthAt(text: string, offset: number): number {
  const last = tagsIn(text).findLast((tag) => tag.offset < offset);
  return last ? last.depth + Number(OPENS.test(last.token)) : 0;
}

/** A tag that only prints, and so may move. The others give the template its structure. */
export function prints({ token }: Tag): boolean {
  return /^\{\{/.test(token) && !/^\{\{~?\s*(?:[#/^>!]|else\b|role\b)/.test(token);
}

/** The engine that a text needs, if it has more than plain variables. */
export function engineFor(text: string, named: EngineName | undefined): EngineName | undefined {
  const tags = tagsIn(text).filter(({ token }) => !SIMPLE.test(token));
  if (named) return tags.length > 0 || text.includes("\\{{") ? named : undefined;
  if (tags.some(({ token }) => /^\{\{~?\s*[#^>!]\s*[\w-]|^\{\{\{\s*[\w.]+\s*\}\}\}/.test(token))) return "handlebars";
  const jinja = tags.some(
    ({ token }) => OPENS.test(token) || /^\{%-?\s*(?:set|raw|include)\b|^\{\{-?\s*[\w.]+\s*[|[]|^\{\{-/.test(token),
  );
  return jinja && (text.includes("{{") || tags.some(({ token }) => CLOSES.test(token))) ? "jinja" : undefined;
}

export interface Reference {
  name: string;
  offset: number;
  /** It is printed whatever else holds, so a case must have it. */
  required: boolean;
  /** It is looped over or reached into, so a table's cell holds it as JSON. */
  structured: boolean;
}

const WORDS = new Set(
  `if elif else endif for endfor in is not and or set endset macro endmacro block endblock call endcall filter endfilter with endwith
   include import from as loop true false none null True False None each unless this lookup log json media history role section
   ifEquals unlessEquals`.split(/\s+/),
);

/** The outside values that a template refers to. */
export function referencesIn(text: string): Reference[] {
  const tags = tagsIn(text).filter(({ token }) => !/^\{#|^\{\{~?\s*[!/>]|^\{%-?\s*raw/.test(token));
  const declarations = tags.flatMap(
    ({ token }) =>
      /\bfor\s+([\w\s,]+?)\s+in\b|\bset\s+(\w+)|\bas\s+\|([^|]*)\||\bmacro\s+([^)]*)/.exec(token)?.slice(1) ?? [],
  );
  const local = new Set(declarations.flatMap((names) => names?.match(/\w+/g) ?? []));
  return tags.flatMap((tag) => {
    const code = tag.token.replace(/"[^"]*"|'[^']*'|\|\s*\w+|\bis\s+(?:not\s+)?\w+|\b\w+\s*=(?!=)|\.\.\//g, " ");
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
              /(?:\bin|each|with|json|[#^])\s*$/.test(before) ||
              /\|\s*(?:join|length|first|last|dump|tojson)/.test(tag.token),
          },
        ];
      },
    );
  });
}
