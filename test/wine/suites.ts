import { jsonLines } from "../support/sorting-task";

/** Suites whose Python prints a text in capitals, and fails on "crash". Each has the scores that it must get. */

const TEXTS = ["plain", "crème brûlée", "a 🙂 and 你好", "one\ntwo\n\nthrée", 'a "b" & %PATH% ^ \\ !c!'];
const cases = (texts) => jsonLines(texts.map((input) => ({ input, expected: input.toUpperCase() })));
/** The last case is an error, and the one before it is wrong. */
const MIXED = [1, 1, 1, 1, 1, 0, null];

const FILES = {
  "cases.jsonl": cases([...TEXTS, "wrong é", "crash"]),
  "prompt.md": "{{input}}",
  "shout.py": `def shout(text):
    if text == "crash":
        raise ValueError("pas de café ☕\\non two lines")
    return text if text.startswith("wrong") else text.upper()
`,
  "model.py": "import sys\nfrom shout import shout\nprint(shout(sys.stdin.read()))\n",
  "echo.py": "import sys\nsys.stdout.buffer.write(sys.stdin.buffer.read())\n",
};
const ECHO = { command: "python echo.py" };

export const SUITES = {
  "a command model": { suite: { model: { command: "python model.py" } }, scores: MIXED },
  "a program that reads its prompt and calls the model": {
    suite: { model: ECHO, program: { command: "python app.py" } },
    files: {
      "prompt.md": "Répète 🙂\n{{input}}",
      "app.py": `import json, os, sys, urllib.request
from shout import shout

prompt = open("prompt.md").read().replace("{{input}}", json.load(sys.stdin)["input"])
body = json.dumps({"model": "x", "messages": [{"role": "user", "content": prompt}]}).encode()
headers = {"Authorization": "Bearer " + os.environ["OPENAI_API_KEY"]}
request = urllib.request.Request(os.environ["OPENAI_BASE_URL"] + "/chat/completions", body, headers)
reply = json.load(urllib.request.urlopen(request))["choices"][0]["message"]["content"]
print(shout(reply.removeprefix("Répète 🙂\\n")))
`,
    },
    scores: MIXED,
  },
  "a Python check in a file": {
    suite: { model: ECHO, checks: [{ type: "python", value: "file://checks\\check.py" }] },
    files: {
      "checks/check.py": `from shout import shout

def get_assert(output, context):
    print("grading", output)
    passed = shout(output) == output.upper()
    return {"pass": passed, "score": int(passed), "reason": "vu « " + output + " »"}
`,
    },
    scores: MIXED,
  },
  "an inline Python check of several lines": {
    suite: {
      model: ECHO,
      checks: [{ type: "python", value: 'marks = "é🙂"\nreturn any(m in output for m in marks)' }],
    },
    scores: [0, 1, 1, 1, 0, 1, 0],
  },
  "a Python check that ends its process": {
    suite: { model: ECHO, checks: [{ type: "python", value: 'import sys\nsys.exit("déjà\\nfini")' }] },
    files: { "cases.jsonl": cases(["plain"]) },
    scores: [null],
  },
  "a command check": {
    suite: { model: ECHO, checks: [{ type: "command", value: "python score.py" }] },
    files: {
      "score.py": `import json, sys
from shout import shout

output = json.load(sys.stdin)["output"]
print(json.dumps({"score": int(shout(output) == output.upper()), "reason": output}, ensure_ascii=False))
`,
    },
    scores: MIXED,
  },
};

/** A project's files. JSON is YAML too. */
export const filesOf = ({ suite, files }) => ({
  ...FILES,
  ...files,
  "shout.burnish.yaml": JSON.stringify({ prompt: "prompt.md", data: "cases.jsonl", concurrency: 2, ...suite }),
});
