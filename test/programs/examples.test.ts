import { cpSync, symlinkSync } from "node:fs";
import path from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { burnish } from "../support/cli";
import { materialOf, roleVariables } from "../support/endpoint";
import { endpointThat, folderWith } from "../support/project";
import { shownPrompt } from "../support/sorting-task";

const SUITES = glob.sync("*/*.burnish.yaml", { cwd: "examples", ignore: ["triage/**"] });

/** Calls the first tool once, keeps no rule, and answers 1. */
function answer(request) {
  const { role, text, tools, messages } = request;
  // A reflector that is shown no prompt is asked which step to blame.
  if (role === "reflector" && !shownPrompt(request)) return "facts";
  if (role === "reflector") return `\`\`\`\n${shownPrompt(request)} Take care.\n\`\`\``;
  if (role === "judge")
    return JSON.stringify(Object.fromEntries(Object.keys(materialOf(request).rules).map((key) => [key, "no"])));
  if (tools && messages.at(-1).role === "user")
    return { calls: [[tools[0].function.name, { tea: "assam", word: "wifi" }]] };
  return text.includes('"answer"') ? '{"answer": 1}' : "1";
}

test("every kind of program has an example", () => {
  expect(SUITES).toHaveLength(9);
});

test.each(SUITES)("%s is scored with no error, and searched", async (suite) => {
  const [user, endpoint] = [folderWith({}), await endpointThat(answer)];
  cpSync(path.join("examples", path.dirname(suite)), user.root, { recursive: true });
  symlinkSync(path.resolve("node_modules"), user.path("node_modules"), "junction");
  const name = path.basename(suite);
  user.write(name, `${user.read(name)}patience: 1\nmaxExamples: 0\n`);

  const { code, json, stderr } = await burnish(
    user,
    `optimize ${name} --json --model mock --base-url ${endpoint.url}`,
    roleVariables(endpoint),
  );
  expect(code, stderr).toBe(0);
  expect(json()).toMatchObject({ status: "finished", errors: 0, test: { before: expect.any(Number) } });
  expect((await burnish(user, "candidates last --json")).json().length).toBeGreaterThan(1);
});
