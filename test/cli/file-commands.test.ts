import path from "node:path";
import { expect, test } from "vitest";
import { burnish } from "../support/cli";
import { folderWith, project, SUITE } from "../support/project";

const APP =
  'import logging\n\nlogging.info("Starting the support bot now")\nSYSTEM_PROMPT = f"You are {name}.\\nAnswer as {{json}}."  # ours\n';

test("find lists each prompt as the program sees it, and any text file that is named", async () => {
  const user = folderWith({ "app.py": APP, "a.txt": "---\nx: 1\n---\nSort {text}.\n" });
  expect((await burnish(user, "find app.py a.txt --json")).json()).toMatchObject([
    { file: "app.py", name: "SYSTEM_PROMPT", line: 4, text: "You are {name}.\nAnswer as {json}.", variables: ["name"] },
    { file: "a.txt", name: "prompt", line: 4, text: "Sort {text}.\n", variables: ["text"] },
  ]);
  expect((await burnish(user, "find app.py")).stdout).toContain("app.py#SYSTEM_PROMPT line 4, with name");
});

const SHOP = {
  ".gitignore": "out/\n",
  "README.md": "# Shop\n",
  "docs/system.md": "# The system\n\nIt has a queue.",
  "out/built.py": APP,
  "prompts/sort.txt": "Sort {text}.",
  "src/[id]/page.py": APP,
  "src/app.py": APP,
  "src/app_test.py": APP,
  "src/models.py": 'from pydantic import *\nclass Row(BaseModel):\n  id: int = Field(description="Its number")\n',
  "tests/test_app.py": APP,
  "vendor/lib.py": APP,
};

test.each([
  [".", ["prompts/sort.txt", "src/[id]/page.py", "src/app.py"], 2],
  ["src", ["src/[id]/page.py", "src/app.py"], 1],
  ["**/*.py", ["src/[id]/page.py", "src/app.py"], 2],
  ["src/*.{py,md} prompts", ["src/app.py", "prompts/sort.txt"], 1],
  ["src src/app.py src/app_test.py", ["src/[id]/page.py", "src/app.py", "src/app_test.py"], 0],
  ["tests", ["tests/test_app.py"], 0],
  ["**/test_*.py", ["tests/test_app.py"], 0],
  ["out", ["out/built.py"], 0],
  ["src/[id]/page.py docs/system.md src/models.py", ["src/[id]/page.py", "docs/system.md", "src/models.py"], 0],
])("find %s", async (paths, files, tests) => {
  const { code, json, stderr } = await burnish(folderWith(SHOP), `find ${paths} --json`);
  expect([code, json().map(({ file }) => file.replaceAll(path.sep, "/"))]).toEqual([0, files]);
  expect(stderr).toMatch(tests > 0 ? `Skipped ${tests} test file` : /^$/);
});

test("find names a folder's broken files and goes on, but stops at one that is named", async () => {
  const user = folderWith({ "a.py": "\0\0\0", "b.toml": 'system_prompt = "Be brief."\nretries 3\n', "c.py": APP });
  const { code, json, stderr } = await burnish(user, "find . --json");
  expect([code, json().map(({ file }) => file)]).toEqual([0, ["c.py"]]);
  expect(stderr).toMatch(/^a\.py.*NUL.*\nb\.toml.*syntax error/);
  for (const wrong of ["a.py", "gone", "*.go"]) expect((await burnish(user, `find ${wrong} c.py`)).code).toBe(2);
});

test("find lists many files in their order, with a schema that the first sends and the last declares", async () => {
  const names = Array.from({ length: 600 }, (_, at) => `m${1000 + at}.py`);
  const user = folderWith({
    "a.py": "from z import Row\nllm.with_structured_output(Row)\n",
    ...Object.fromEntries(names.map((name) => [name, APP])),
    "z.py": `import openai\n${SHOP["src/models.py"]}`,
  });
  const listed = (await burnish(user, "find . --json")).json();
  expect(listed.map(({ file }) => file)).toEqual([...names, "z.py"]);
  expect(listed.at(-2)).toEqual({ ...listed[0], file: names.at(-1) });
});

test("set writes a text that find gives back, and says when a variable is gone", async () => {
  const text = 'Say "{name}" $& \\1 C:\\new {"a": 1} 你好 🙂\n';
  const user = folderWith({ "app.py": APP, "new.txt": text, "bare.txt": "Hello" });
  expect((await burnish(user, "set app.py#SYSTEM_PROMPT --from new.txt")).code).toBe(0);
  expect((await burnish(user, "find app.py --json")).json()).toMatchObject([{ text, variables: ["name"] }]);
  expect(user.read("app.py")).toMatch(/^import logging\n\n.*\nSYSTEM_PROMPT = f.* {2}# ours\n$/s);

  expect((await burnish(user, "set app.py --from bare.txt")).stderr).toContain("no longer uses name");
  expect(await burnish(user, "set app.py#SYSTEM --from bare.txt")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("SYSTEM_PROMPT"),
  });
});

test("cases shows a data file as it was read", async () => {
  const user = folderWith({ "a.csv": "\uFEFFinput;expected\r\na,b;007\r\n" });
  expect((await burnish(user, "cases a.csv --json")).json()).toEqual([{ input: "a,b", expected: "007" }]);
  expect((await burnish(user, "cases a.csv")).stdout).toBe("input  expected\na,b    007\n1 case.\n");
});

test("flags stand in for a suite's model and budget, also when the run is resumed", async () => {
  const [user, other] = [await project({ model: { apiKeyEnv: "MY_KEY" } }), await project()];
  const stopped = await burnish(user, `eval ${SUITE} --model another --base-url ${other.endpoint.url} --budget 10`, {
    MY_KEY: "secret",
  });
  expect(stopped.code).toBe(3);
  expect((await burnish(user, "resume last --budget calls=90,minutes=5 --json")).json()).toMatchObject({
    status: "finished",
    usage: { calls: 90 },
  });
  expect(user.endpoint.requests).toEqual([]);
  expect(new Set(other.endpoint.requests.map(({ model, headers }) => `${model} ${headers.authorization}`))).toEqual(
    new Set(["another undefined"]),
  );
});
