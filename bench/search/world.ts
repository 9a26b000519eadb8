import { groupBy, sum } from "../../src/base/lists";
import { oneOf, seeded, weightedPick } from "../../src/base/random";
import { estimateTokens } from "../../src/base/text/tokens";
import type { Upstream } from "./proxy";
import type { Job } from "./sides";

/**
 * A simulated task, task model and reflector. Each of 60 topics goes to one desk, and the topics' weights follow Zipf's
 * law. The task model is right on a topic once the prompt has its rule or an example of it.
 */

const TOPICS = Array.from({ length: 60 }, (_, at) => `topic-${at}`);
const WEIGHTS = new Map(TOPICS.map((topic, at) => [topic, 1 / (at + 2)]));
const DESKS = ["amber", "blue", "coral", "green", "ivory", "violet"];
const WRONG_LABELS = 0.04;
/** How often the task model ignores what it knows. */
const NOISE = 0.03;
const LONG_PROMPT = { tokens: 8000, right: 0.85 };

export interface SimulatedReflector {
  /** The chance that it writes a rule for a topic that it was shown. */
  skill: number;
  /** It learns nothing from a case unless the task model failed that case. */
  needsFailures?: boolean;
}

export interface World {
  task: Job["task"];
  upstream: Upstream;
  /** A prompt's expected accuracy on the true labels, worked out with no sampling. */
  scoreOf(prompt: string): number;
}

const ruleFor = (topic: string, desk: string): string => `Send ${topic} to ${desk}.`;

/** The desk that a prompt gives each topic. A rule overrides an example, and a later rule an earlier one. */
function knowledgeIn(prompt: string): Map<string, string> {
  const stated = [
    ...prompt.matchAll(/(topic-\d+)\nOutput: (\w+)/g),
    ...prompt.matchAll(/Send (topic-\d+) to (\w+)\./g),
  ];
  return new Map(stated.map(([, topic = "", desk = ""]) => [topic, desk]));
}

export function worldOf(
  seed: number,
  isLong: boolean,
  { skill, needsFailures }: SimulatedReflector,
  size = 150,
): World {
  const deskFor = (...keys: string[]): string => oneOf(DESKS, seeded(seed, ...keys)) ?? "";
  const answerTo = (known: Map<string, string>, topic: string): string => known.get(topic) ?? deskFor("guess", topic);
  const scoreOf = (prompt: string): number => {
    const known = knowledgeIn(prompt);
    const right = sum(
      [...WEIGHTS].map(([topic, weight]) => weight * Number(answerTo(known, topic) === deskFor("truth", topic))),
    );
    return ((1 - NOISE) * right) / sum([...WEIGHTS.values()]) + NOISE / DESKS.length;
  };

  const random = seeded(seed, "rows");
  const rows = Array.from({ length: size }, (_, at) => {
    const topic = weightedPick(WEIGHTS, random) ?? "";
    const expected = random() < WRONG_LABELS ? deskFor("wrong", `${at}`) : deskFor("truth", topic);
    return { input: `ticket-${at} about ${topic}`, expected, topic };
  });
  const failed = new Set<string>();

  const run = (prompt: string, input: string): string => {
    const row = rows.find((each) => each.input === input);
    const isNoise = seeded(seed, prompt, input)() < NOISE;
    const output = isNoise ? deskFor(prompt, input) : answerTo(knowledgeIn(prompt), row?.topic ?? "");
    if (output !== row?.expected) failed.add(input);
    return output;
  };

  const reflect = (request: string): string => {
    const prompt = /^(`{3,})\w*\n([\s\S]*?)\n\1$/m.exec(request)?.[2] ?? "";
    const inputs = new Set(request.match(/ticket-\d+ about topic-\d+/g));
    const shown = rows.filter(({ input }) => inputs.has(input) && (!needsFailures || failed.has(input)));
    const known = knowledgeIn(prompt);
    const learns = seeded(seed, request);
    const rules = [...groupBy(shown, ({ topic }) => topic)].flatMap(([topic, cases]) => {
      const votes = [...groupBy(cases, ({ expected }) => expected)].sort(([, a], [, b]) => b.length - a.length);
      const [desk = "", backers = []] = votes[0] ?? [];
      // One case does not overturn a rule, since its label may be wrong.
      const isNews = known.has(topic) ? known.get(topic) !== desk && backers.length > 1 : true;
      return isNews && learns() < skill ? ruleFor(topic, desk) : [];
    });
    return `\`\`\`\n${[prompt, ...(rules.length > 0 ? rules : [`Be careful (${learns().toFixed(6)}).`])].join("\n")}\n\`\`\``;
  };

  let prompt = `Send the ticket to one of these desks: ${DESKS.join(", ")}.`;
  if (isLong) {
    for (const topic of TOPICS.toSorted((a, b) => seeded(seed, "order", a)() - seeded(seed, "order", b)()))
      if (scoreOf(prompt) < LONG_PROMPT.right) prompt += `\n${ruleFor(topic, deskFor("truth", topic))}`;
    for (let line = 1; estimateTokens(prompt) < LONG_PROMPT.tokens; line++)
      prompt += `\nPolicy ${line}: stay courteous, and never promise what another desk must decide.`;
  }

  const cases = rows.map(({ input, expected }) => ({ input, expected }));
  return {
    task: { name: "simulation", prompt, maxTokens: 8, train: cases.slice(0, 100), validation: cases.slice(100) },
    scoreOf,
    async upstream({ role, messages }) {
      const asked = messages.map(({ content }) => content);
      const text = role === "task" ? run(asked[0] ?? "", asked[1] ?? "") : reflect(asked.join("\n"));
      return { text, cutOff: false, inputTokens: estimateTokens(asked.join("")), outputTokens: estimateTokens(text) };
    },
  };
}
