import * as z from "zod";
import type { JsonObject } from "../../base/json";
import type { CaseCheck } from "../../cases/case";
import { scalarAsText } from "../../checks/options";
import { anyValue, child, fieldsOf, type ImportNode, locationOf } from "./entry";
import type { ImportNotices } from "./notices";
import { filled } from "./values";

/** An evaluator of a `.prompt.yml`: given a case's values, it returns that case's check. */
export type GithubEvaluator = (values: JsonObject) => CaseCheck;

const evaluatorSchema = z.object({
  name: scalarAsText.optional(),
  string: anyValue,
  llm: anyValue,
  uses: z.string().optional(),
});

const stringSchema = z.object({
  equals: scalarAsText.optional(),
  contains: scalarAsText.optional(),
  startsWith: scalarAsText.optional(),
  endsWith: scalarAsText.optional(),
});

/** GitHub uses the first of these that is set. Only `equals` is case-sensitive. */
const STRING_CHECKS = [
  ["equals", "equals"],
  ["contains", "icontains"],
  ["startsWith", "istarts-with"],
  ["endsWith", "iends-with"],
] as const;

const llmSchema = z.object({
  modelId: anyValue,
  prompt: z.string().min(1),
  systemPrompt: z.string().optional(),
  choices: z.array(z.object({ choice: scalarAsText, score: z.number() })).min(1),
});

/** Burnish's own rubrics for what GitHub's built-in judges rate. */
const BUILT_IN: ReadonlyMap<string, string> = new Map([
  ["github/similarity", "The output says the same as the expected answer, in any words."],
  ["github/coherence", "The output is orderly and easy to follow: each point leads to the next."],
  ["github/fluency", "The output reads well, with sound grammar and fitting words."],
  ["github/relevance", "The output answers what the input asks, fully and without straying."],
  ["github/groundedness", "The input and the expected answer support all that the output claims."],
]);

export function evaluatorOf(node: ImportNode, notices: ImportNotices): GithubEvaluator | undefined {
  const { name, string, llm, uses } = fieldsOf(node, evaluatorSchema, notices);
  if (string) return stringEvaluator(child(node, "string"), name, notices);
  if (llm) return llmEvaluator(child(node, "llm"), name, notices);
  const rubric = BUILT_IN.get(uses ?? "");
  if (uses === undefined || rubric === undefined) {
    const why = uses === undefined ? 'it has no "string", "llm" or "uses"' : `Burnish has nothing like ${uses}`;
    notices.add(locationOf(node), `This evaluator is not run: ${why}.`);
    return undefined;
  }
  notices.add(
    locationOf(child(node, "uses")),
    `${uses} is approximated with the rubric "${rubric}" Its scores will differ from GitHub's.`,
  );
  return () => ({ type: "llm-rubric", name: name ?? uses, value: rubric });
}

function stringEvaluator(
  node: ImportNode,
  name: string | undefined,
  notices: ImportNotices,
): GithubEvaluator | undefined {
  const rules = fieldsOf(node, stringSchema, notices);
  const [first, ...others] = STRING_CHECKS.filter(([key]) => rules[key]);
  if (!first) {
    notices.add(locationOf(node), "This evaluator is not run: it has no text to compare with.");
    return undefined;
  }
  const [key, type] = first;
  for (const [other] of others) {
    notices.add(
      locationOf(child(node, other)),
      `"${other}" is not used beside "${key}", as on GitHub. Give it an evaluator of its own.`,
    );
  }
  return (values) => ({ type, name: name ?? key, value: filled(rules[key] ?? "", values) });
}

function llmEvaluator(node: ImportNode, name: string | undefined, notices: ImportNotices): GithubEvaluator {
  const { prompt, systemPrompt, choices } = fieldsOf(node, llmSchema, notices);
  const scores = choices.map(({ score }) => score);
  const [low, high] = [Math.min(0, ...scores), Math.max(1, ...scores)];
  if (high - low > 1) {
    notices.add(locationOf(child(node, "choices")), `Scores from ${low} to ${high} are scaled to run from 0 to 1.`);
  }
  const value = {
    prompt,
    ...(systemPrompt && { system: systemPrompt }),
    choices: choices.map(({ choice, score }) => ({ choice, score: (score - low) / (high - low) })),
  };
  return () => ({ type: "llm-choice", name: name ?? "llm", value });
}
