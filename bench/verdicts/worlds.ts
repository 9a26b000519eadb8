import { digest } from "../../src/base/digest";
import { seeded } from "../../src/base/random";

/** Made-up tasks, each with a known true gain. */

export const PROMPT = "Say whether the ticket is urgent. Answer yes or no.";

export interface WorldRow {
  input: string;
  expected: string;
  conversation_id?: string;
}

export interface World {
  rows: WorldRow[];
  isRight(prompt: string, row: number): boolean;
}

const CASES = [30, 90, 300];
const RIGHT = [0.2, 0.5, 0.8];
const VOCABULARY = 3000;
/** How often a related case goes its own way. */
const APART = 0.1;

const coin = (seed: number, ...keys: (string | number)[]): number => seeded(seed, ...keys.map(String))();
const inTurn = (items: readonly number[], turn: number): number => items[Math.floor(turn) % items.length] ?? 0;
const labelOf = (at: number): string => (at % 2 === 0 ? "yes" : "no");

/** Words with about the frequencies of a language's. */
function wordsOf(count: number, seed: number, key: string): string[] {
  const random = seeded(seed, key);
  return Array.from({ length: count }, () => `w${digest(Math.floor(VOCABULARY ** random())).slice(0, 5)}`);
}

export function tickets(count: number, seed: number): WorldRow[] {
  return Array.from({ length: count }, (_, at) => ({
    input: wordsOf(12, seed, `case ${at}`).join(" "),
    expected: labelOf(at),
  }));
}

/** Each pair of a prompt and a case is a coin of its own. */
export function independent(seed: number, cases = inTurn(CASES, seed)): World {
  const right = inTurn(RIGHT, seed / CASES.length);
  return { rows: tickets(cases, seed), isRight: (prompt, row) => coin(seed, prompt, row) < right };
}

/** The cases of a group mostly share one coin for each prompt. */
function inGroupsOf(size: number, seed: number): World["isRight"] {
  return (prompt, row) =>
    coin(seed, prompt, coin(seed, "apart", prompt, row) < APART ? row : `group ${Math.floor(row / size)}`) < 0.5;
}

export function conversations(seed: number): World {
  const rows = tickets(150, seed).map((row, at) => ({ ...row, conversation_id: `c${Math.floor(at / 10)}` }));
  return { rows, isRight: inGroupsOf(10, seed) };
}

/** Five wordings each of 30 questions, with no id. Each replaces about a fifth of the words, and reorders them. */
export function paraphrases(seed: number): World {
  const rows = Array.from({ length: 150 }, (_, at) => {
    const question = Math.floor(at / 5);
    const others = wordsOf(12, seed, `wording ${at}`);
    const words = wordsOf(12, seed, `question ${question}`).map((word, place) =>
      coin(seed, at, place) < 0.2 ? others[place] : word,
    );
    return { input: [...words.slice(at % 5), ...words.slice(0, at % 5)].join(" "), expected: labelOf(question) };
  });
  return { rows, isRight: inGroupsOf(5, seed) };
}

/** Each case has its own difficulty, and every call is a new draw, whatever the prompt. */
export function noisy(seed: number): World {
  const random = seeded(seed, "calls");
  return { rows: tickets(inTurn(CASES, seed), seed), isRight: (_, row) => random() < 0.4 + 0.6 * coin(seed, row) };
}

/** The first prompt is right on 85% of the cases. Any other fixes and breaks these shares of all the cases. */
export function edited(seed: number, cases: number, { fixes, breaks }: { fixes: number; breaks: number }): World {
  return {
    rows: tickets(cases, seed),
    isRight(prompt, row) {
      const difficulty = coin(seed, row);
      return prompt.trim() === PROMPT ? difficulty < 0.85 : difficulty >= breaks && difficulty < 0.85 + fixes;
    },
  };
}
