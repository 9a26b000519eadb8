import path from "node:path";
import { isPython } from "../../prompts/source-code/languages";
import { boundBy } from "../syntax/tree";
import { type CallArguments, list, type SymbolicValue } from "../values";
import { attributeOf, bound, unknownInstanceOf } from "./classes";
import { containsPrompt } from "./guards";
import { lookUp, moduleAt } from "./scopes";
import type { CallPosition, Tracer } from "./tracer";

/** Guesses which class of the project implements a method, when the receiver is created outside the traced code. */

const TOO_COMMON =
  /^(?:append|add|push|extend|insert|get|set|put|update|create|write|save|send|emit|format|encode|join|replace|split|log|parse|post|count|match)$/;

export function implementationOf(
  tracer: Tracer,
  key: string,
  args: CallArguments,
  at: CallPosition,
): { method: SymbolicValue; notices: string[] } | undefined {
  const { prompt, project } = tracer;
  const makesPrompt = prompt.holders.includes(key);
  if (!makesPrompt && (TOO_COMMON.test(key) || !containsPrompt(tracer, list([...args.items, args.named]))))
    return undefined;
  const python = isPython(at.file);
  const defines = new RegExp(
    python ? `^[ \\t]+(?:async )?def ${key}\\(` : `^[ \\t]+(?:(?:public|static|async) )*${key}\\b[(<]`,
    "m",
  );
  const files = makesPrompt
    ? [prompt.file]
    : project.mentioning([key]).filter((file) => isPython(file) === python && defines.test(project.read(file) ?? ""));
  // Among several providers, OpenAI's is preferred, since Burnish sends requests in its protocol.
  const preferred = files.filter((file) =>
    /(?<!azure.?)openai(?!.?(?:like|struct|compat))|litellm/i.test(path.relative(project.root, file)),
  );
  const [file] =
    files.length === 1
      ? files
      : preferred.toSorted((a, b) => Number(/litellm/.test(a)) - Number(/litellm/.test(b)) || a.length - b.length);
  if (!file) return undefined;

  const names = project.statementsOf(file).flatMap((statement) => {
    const { name, value } = boundBy(statement) ?? {};
    return name !== undefined && value?.kind === "class" && value.body.some((each) => boundBy(each)?.name === key)
      ? name
      : [];
  });
  const name =
    names.find((each) => (makesPrompt ? prompt.holders.includes(each) : /openai/i.test(each))) ??
    (names.length === 1 ? names[0] : undefined);
  const type = name === undefined ? undefined : lookUp(tracer, moduleAt(tracer, file).scope, name);
  if (type?.kind !== "class") return undefined;
  const method = bound(tracer, attributeOf(tracer, type, key), unknownInstanceOf(tracer, type));
  const chosen = files.length > 1 || (names.length > 1 && !makesPrompt);
  const notices = chosen
    ? [
        `Several classes have ${key}(), and the application picks one at run time. This is the request of ${name}, with its defaults.`,
      ]
    : [];
  return method && { method, notices };
}
