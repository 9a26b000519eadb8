import path from "node:path";
import { readTextFile } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import { fenced } from "../../base/text/fenced";
import { shortened } from "../../base/text/wording";
import type { Shell } from "../../engine/execution/shell";
import { runTask } from "../../engine/execution/task";
import { resolvePath } from "../../prompts/place";
import { fill } from "../../prompts/templates/template";
import { resolveModel } from "../../providers/settings/resolve";
import type { Overrides } from "../../runs/events";
import { readData } from "../../suite/cases/data";
import { modelsOf } from "../../suite/models";
import { readArtifacts } from "../../suite/parts";
import { readSuiteFile } from "../../suite/schema/parse";
import { createFile } from "../../suite/writing/write";
import request from "./draft.md";

const SHOWN_CHARACTERS = 6000;
const WARNING = "A model wrote score() from your objective. Read it before you run it: it runs with your rights.";

/**
 * The model writes only the scoring function. Burnish adds the code that reads the request and prints the answer, so
 * the protocol is always right.
 */
const LANGUAGES = [
  {
    extension: /\.py$/,
    language: "Python",
    signature: "def score(candidate, example)",
    around: (code: string) => `# ${WARNING}

${code}


if __name__ == "__main__":
    import json
    import sys

    request = json.load(sys.stdin.buffer)
    if request["candidate"] == "__optimize_anything_preflight__":
        print(json.dumps({"score": 0.5}))
    else:
        print(json.dumps(score(request["candidate"], request.get("example"))))
`,
  },
  {
    extension: /\.mjs$/,
    language: "JavaScript",
    signature: "function score(candidate, example)",
    around: (code: string) => `// ${WARNING}

${code}

const request = await (await import("node:stream/consumers")).json(process.stdin);
const isFirstTry = request.candidate === "__optimize_anything_preflight__";
console.log(JSON.stringify(isFirstTry ? { score: 0.5 } : await score(request.candidate, request.example)));
`,
  },
];

/**
 * Has the synthesizer write the script that a suite's evaluator names, from the suite's objective, and returns the
 * file. The script is not run.
 */
export async function draftEvaluator(file: string, overrides: Overrides, shell: Shell): Promise<string | undefined> {
  const suite = await readSuiteFile(path.resolve(file));
  const { evaluator, objective, data } = suite.settings;
  const script =
    evaluator?.command
      ?.match(/"[^"]+"|\S+/g)
      ?.at(-1)
      ?.replaceAll('"', "") ?? "";
  const language = LANGUAGES.find(({ extension }) => extension.test(script));
  if (!language)
    throw new Problem(
      'Name the script to write, as in "evaluator: { command: python3 score.py }" or "node score.mjs".',
      suite.at("evaluator"),
    );
  if (objective === undefined)
    throw new Problem(
      'Add an "objective" that says what a better text is. The evaluator is written from it.',
      suite.at("evaluator"),
    );
  const target = resolvePath(path.dirname(suite.file), script);
  if (await readTextFile(target).catch(() => undefined))
    throw new Problem("This file is there already. Edit it, or delete it to have it written again.", { file: target });

  const [part] = await readArtifacts(suite);
  const row = data === undefined ? undefined : (await readData(suite)).rows[0]?.values;
  const content = fill(request, {
    language: language.language,
    signature: language.signature,
    objective,
    name: path.basename(part?.place.file ?? ""),
    text: fenced(shortened(part?.text ?? "", SHOWN_CHARACTERS)),
    example: row ? `one case, an object such as ${shortened(JSON.stringify(row), 1000)}` : "not used",
  });
  const spec = resolveModel("synthesizer", modelsOf(suite, overrides), shell.platform.defaults, shell.platform);
  const done = await runTask({ models: { roles: { synthesizer: spec } }, calls: 1, suite }, shell, (ask) =>
    ask("synthesizer")({ messages: [{ role: "user", content }] }),
  );
  if (!done) return undefined;
  const { text, cutOff } = done.value;
  const code = [...text.matchAll(/^(`{3,})[^\n]*\n([\s\S]*?)\n\1\s*$/gm)]
    .map((block) => block[2] ?? "")
    .find((block) => /\bscore\s*[(=]/.test(block));
  if (!code)
    throw new Problem(
      `${spec.name} wrote no function "score"${cutOff ? ' before it was cut off. Raise its "maxTokens"' : '. Try again, or name a stronger "synthesizer"'}.`,
      suite.at("synthesizer"),
    );
  await createFile(target, language.around(code.trim()));
  return target;
}
