import {
  constant,
  type FillStyle,
  list,
  mapping,
  NULL,
  nameOf,
  pathOf,
  positionalArguments,
  type SymbolicValue,
  unknown,
} from "../../values";
import { staticValue } from "../../values/static";
import { elementsOf, merge, pickBranch } from "../guards";
import { textAt } from "./files";
import type { LibraryCall, LibraryStub } from "./stub";
import { filled, fillTemplate, piped, template } from "./templates";

/** Stubs for the functions that create LangChain's templates and chains. */

export const LANGCHAIN: [RegExp, LibraryStub][] = [
  [/^@?langchain.*\.FewShotChatMessagePromptTemplate$/, fewShot],
  [
    /^@?langchain.*\.MessagesPlaceholder$/,
    ({ first, named }) => list([constant("placeholder"), named.entries.get("variable_name") ?? first]),
  ],
  [/^@?langchain.*PromptTemplate(?:\.from_?(?:[tT]emplate|[mM]essages|file))?$/, langChainTemplate],
  [/^@?langchain.*\.RunnableSequence\.from$/, ({ tracer, first, at }) => piped(tracer, elementsOf(tracer, first), at)],
  [/^@?langchain.*\.(?:LLMChain|create_?[sS]tuff_?[dD]ocuments_?[cC]hain)$/, stuffedChain],
];

const LANGCHAIN_STYLES: Record<string, FillStyle> = { jinja2: "jinja", mustache: "mustache" };

/** A template of one text, or of a list in which each message is a pair of its role and its text. */
function langChainTemplate({ tracer, callee, items, named, at }: LibraryCall): SymbolicValue | undefined {
  const options = mapping([], tracer.guards);
  for (const each of [...items.filter((item) => item.kind === "mapping"), named]) merge(tracer, options, each);
  const option = (...keys: string[]): SymbolicValue | undefined =>
    keys.map((key) => options.entries.get(key)).find(Boolean);
  const given = option("template", "messages", "prompt") ?? items[0];
  const of = given && nameOf(callee) === "from_file" ? textAt(tracer, given, at) : given;
  if (!of || /FewShot/.test(pathOf(callee))) return undefined;
  const style = LANGCHAIN_STYLES[String(staticValue(option("template_format", "templateFormat")))] ?? "format";
  const partial = pickBranch(tracer, option("partial_variables", "partialVariables") ?? NULL);
  const values = partial.kind === "mapping" ? partial : mapping();
  const role = /(System|Human|AI)MessagePromptTemplate/.exec(pathOf(callee))?.[1];
  const messages = role ? list([list([constant(role.toLowerCase()), of])]) : pickBranch(tracer, of);
  const made = template(style, messages.kind === "list" ? messages : of, values);
  // LangChain parses the placeholders when it creates the template, so a fill is recorded even if the tracer sees none.
  if (made.of.kind === "list") fillTemplate(tracer, made, positionalArguments(unknown("input")));
  else filled(tracer, made);
  return made;
}

function stuffedChain({ tracer, first, second, named, at }: LibraryCall): SymbolicValue | undefined {
  const { entries } = first.kind === "mapping" ? first : named;
  const prompt = entries.get("prompt") ?? second;
  return prompt && piped(tracer, [prompt, entries.get("llm") ?? first], at);
}

/** A few-shot template, as the messages of its examples with nothing left to fill. */
function fewShot({ tracer, first, named }: LibraryCall): SymbolicValue | undefined {
  const { entries } = first.kind === "mapping" ? first : named;
  const [examples, each] = [entries.get("examples"), entries.get("example_prompt") ?? entries.get("examplePrompt")];
  if (examples?.kind !== "list" || each?.kind !== "template" || examples.items.some(({ kind }) => kind !== "mapping"))
    return undefined;
  const messagesOf = (example: SymbolicValue): SymbolicValue[] =>
    elementsOf(tracer, fillTemplate(tracer, each, positionalArguments(example)));
  return template("format", list(examples.items.flatMap(messagesOf)));
}
