import { expect, test } from "vitest";
import { findAll } from "../../src/prompts/find";

test.each([
  ["p.md", "---\rtitle: x\r---\rYou are a clerk.\r", /CR alone/],
  ["a.py", 'PROMPT = """You are\ra clerk."""\r', /CR alone/],
  ["d.toml", 'system_prompt = "You are a clerk."\nretries 3\n', /syntax error/],
])("%s is refused where it would be misread, or read as empty", async (file, source, problem) => {
  await expect(findAll(file, source)).rejects.toThrow(problem);
});
