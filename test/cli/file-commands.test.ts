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
