import { writeFileSync } from "node:fs";
import path from "node:path";

/** For `afterEach`: keeps a screenshot and VS Code's logs of a failed test in `.cache/failures`. */
export async function keepEvidence(editor, { name, result }) {
  if (result?.state !== "fail") return;
  const file = path.resolve(".cache", "failures", name);
  await editor.screenshot(`${file}.png`);
  writeFileSync(
    `${file}.log`,
    Object.entries(await editor.readLogs())
      .flat()
      .join("\n"),
  );
}
