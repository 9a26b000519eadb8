import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openEditor } from "../../scripts/vscode/editor";
import { endpointThat, project, SUITE } from "../support/project";
import { sorter } from "../support/sorting-task";

test("10. in Restricted Mode, neither a suite nor the workspace's settings can name an endpoint", async () => {
  const own = await endpointThat(sorter);
  const stranger = await project({ files: { "plain.burnish.yaml": "prompt: sort.md\ndata: cases.jsonl\n" } });
  stranger.write(
    ".vscode/settings.json",
    JSON.stringify({ "burnish.baseUrl": stranger.endpoint.url, "burnish.confirmBeforeRun": false }),
  );
  const settings = { "burnish.baseUrl": own.url, "burnish.model": "mock" };
  const editor = await openEditor({
    workspace: stranger.root,
    vsix: path.resolve("burnish.vsix"),
    trusted: false,
    settings,
  });
  onTestFinished(editor.close);

  await editor.openFile(SUITE);
  await editor.runCommand("Burnish: Optimize Prompt");
  expect(await editor.clickNotification("Open")).toContain("the workspace is not trusted");

  await editor.openFile("plain.burnish.yaml");
  await editor.runCommand("Burnish: Evaluate Prompt");
  await editor.clickDialog("Start");
  await expect.poll(() => own.answered, { timeout: 60_000 }).toBe(90);
  expect(stranger.endpoint.requests).toEqual([]);
});
