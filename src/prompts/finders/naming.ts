import { type MessageContext, statedRole } from "./messages";
import { type EntryStep, isScope, type PathStep, type SyntaxPath, snakeCase } from "./syntax-path";

/** Generic names for what goes to a model or comes back. They do not tell one prompt from another. */
const GENERIC =
  /^(messages|msgs|contents|input|history|chat_history|conversation|response|resp|res|result|reply|completion|chat_completion|request|req|payload|body|data|json|params|parameters|options|config|stream|output|out|message|msg|r)$/;
const CONSTRUCTOR = /^(__init__|constructor|initialize|__construct)$/;

/** The names that a string in code may get, the shortest first. Empty if no variable, key or call holds the string. */
export function namesInCode(path: SyntaxPath, message: MessageContext | undefined): string[] {
  const last = path.at(-1);
  if (!last || isScope(last)) return [];
  const steps = message ? path.slice(0, message.depth + (message.form === "key" ? 1 : 0)) : path;
  const ending = message && message.form !== "key" ? [message.role] : [];
  const spelled = (full: boolean): string => {
    const words = steps.map((step, at) => wordInCode(step, at, steps, { full, message: ending.length > 0 }));
    return joined([...words, ...ending]);
  };
  return [spelled(false), spelled(true)].filter((name) => name !== "");
}

function wordInCode(step: PathStep, at: number, steps: SyntaxPath, as: { full: boolean; message: boolean }): string {
  const next = steps[at + 1];
  const innermost = !next && !as.message;
  switch (step.kind) {
    case "class":
      return step.name;
    case "function":
      return CONSTRUCTOR.test(step.name) || (next?.kind === "variable" && next.member) ? "" : step.name;
    case "statement":
      return step.name;
    case "docstring":
      return steps[at - 1]?.kind === "class" ? "" : "doc";
    case "return":
      return "";
    case "variable": {
      if (innermost || as.full || isScope(next)) return step.name;
      const called = next?.kind === "entry" && /^[a-z]/.test(next.group.callee);
      const result = called && !step.member && steps[at - 1]?.kind === "function";
      return result || GENERIC.test(snakeCase(step.name)) ? "" : step.name;
    }
    case "entry":
      if (step.key !== undefined) return innermost || !GENERIC.test(snakeCase(step.key)) ? step.key : "";
      if (step.group.callee) return innermost ? step.group.callee : labelOf(next, steps.at(-1));
      return as.message && !next ? "" : labelOf(next, steps.at(-1)) || String(step.index);
  }
}

/**
 * A string in a data file is named by its key path. A list's element is named by its label if it has one, or by its
 * index.
 */
export function nameInData(path: readonly EntryStep[], message: MessageContext | undefined): string {
  const record = message?.form === "record" && path[message.depth - 1]?.key === undefined ? message : undefined;
  const steps = record ? path.slice(0, Math.max(0, record.depth - 1)) : path;
  const words = steps.map((step, at) => step.key ?? (labelOf(steps[at + 1], path.at(-1)) || String(step.index)));
  if (!record) return joined(words);
  return joined([...(words.at(-1) === "messages" ? words.slice(0, -1) : words), record.role]);
}

/**
 * The `name`, `id` or role of the record that a step leads into. A label never names its own string, which may be
 * rewritten.
 */
function labelOf(step: PathStep | undefined, innermost: PathStep | undefined): string {
  if (step?.kind !== "entry") return "";
  for (const key of ["name", "Name", "id", "ID", "Id"]) {
    const label = /^(["'`])([^"'`\n]{1,60})\1$/.exec(step.group.values.get(key) ?? "")?.[2];
    if (label) return step === innermost && step.key === key ? "" : label;
  }
  return step === innermost && /^role$/i.test(step.key ?? "") ? "" : (statedRole(step.group) ?? "");
}

function joined(words: readonly string[]): string {
  return words
    .filter((word) => word !== "")
    .join(".")
    .replace(/[#/\\\s\p{Cc}]+/gu, "-");
}

/** Hands out names that are unique in one file: the first choice that is free, or else the last with an ordinal. */
export function uniqueNamer(): (choices: readonly string[]) => string {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  const spent = new Set<string>();
  return (choices) => {
    const [first = "", last = first] = choices;
    // Where the longer name would not tell two strings apart either, the ordinal goes on the shorter.
    let name = !taken.has(first) || spent.has(last) ? first : last;
    const base = name;
    while (taken.has(name)) {
      const count = (counts.get(base) ?? 1) + 1;
      counts.set(base, count);
      name = `${base}.${count}`;
    }
    if (!taken.has(last)) spent.add(last);
    taken.add(name);
    return name;
  };
}
