/** Scans Python and JavaScript with regular expressions, since parsing every file of a project would take minutes. */

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const PYTHON = new RegExp(`#.*|"""[^]*?"""|'''[^]*?'''|${QUOTED}`, "g");
const SCRIPT = new RegExp(String.raw`\/\/.*|\/\*[^]*?\*\/|\x60[^\x60]*\x60|${QUOTED}`, "g");
const LONGEST_EXPRESSION = 20_000;

/** A name that is not a quoted key, with the start of what follows it. */
const NAME = /(?<![\w$]|["'](?![A-Z]))([A-Za-z_$][\w$]*)(?=(\(|\s*=(?!>)|["']?:|\s*\.\w+)?)/g;
/** Methods that return a schema again, unlike `parse`. */
const KEEPS_SCHEMA =
  /\.(?:model_json_schema|schema\w*|shape|extend|merge|pick|omit|partial|array|optional|nullable|nullish|describe|default|strict|and|or)$/;

/** The source with its comments and strings blanked. A string of one word stays: it may be a key or a type's name. */
export function withoutText(source: string, python: boolean): string {
  return source.replace(python ? PYTHON : SCRIPT, (text) => {
    if (/^["']\w+["']$/.test(text)) return text;
    // A string is replaced by `0`, so that the code after it is not mistaken for the value.
    return (/^[#/]/.test(text) ? "" : "0").padEnd(text.length);
  });
}

/** Where the bracket at `start` closes. */
export function endOfBrackets(code: string, start: number): number {
  return scan(code, start + 1, () => false);
}

/** Where the expression that starts at `start` ends. */
export function endOfExpression(code: string, start: number): number {
  const goesOn = (at: number): boolean => /^\s*[.?:|]/.test(code.slice(at, at + 80));
  return scan(code, start, (char, at) => char === "," || char === ";" || (char === "\n" && !goesOn(at)));
}

function scan(code: string, start: number, ends: (char: string, at: number) => boolean): number {
  const limit = Math.min(code.length, start + LONGEST_EXPRESSION);
  for (let at = start, depth = 0; at < limit; at++) {
    const char = code.charAt(at);
    if (char === "(" || char === "[" || char === "{") depth++;
    else if (char === ")" || char === "]" || char === "}") depth--;
    if (depth < 0 || (depth === 0 && ends(char, at))) return at;
  }
  return limit;
}

/** The names in an expression that may stand for a schema. */
export function valuesIn(expression: string): string[] {
  const names: string[] = [];
  for (const [, name = "", next] of expression.matchAll(NAME)) {
    const builds = next === "(" && /^[a-z_].*(?:[sS]chema|[tT]ools)$/.test(name);
    if (next === undefined || builds || KEEPS_SCHEMA.test(next)) names.push(name);
  }
  return names;
}
