import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Editor, openEditor } from "../scripts/vscode/editor";
import { inScratch, repeated, runBenchmark, spread } from "./measure";
import { type Size, writeRun } from "./synthetic-run";
import { shown, timed } from "./waits";

/** How long the panel takes to reopen a large run, and how smooth it stays, in real VS Code on made-up journals. */

const RUNS: Record<string, Size> = {
  small: { job: "optimize", cases: 30, candidates: 3 },
  search: { job: "optimize", cases: 10_000, candidates: 500 },
  evaluation: { job: "eval", cases: 10_000, candidates: 1 },
};
const LIVE_CALLS_A_SECOND = 1000;

/** The time from a keystroke in the search box to the first frame that shows its result, measured in the page. */
async function filtering(editor: Editor, text: string): Promise<number> {
  return editor
    .webview()
    .locator("main")
    .evaluate<number, undefined>(`new Promise((done) => {
    const [box, begun] = [document.querySelector(".filters input"), performance.now()];
    box.value = ${JSON.stringify(text)};
    box.dispatchEvent(new Event("input"));
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - begun)));
  })`);
}

async function open(editor: Editor, name: string): Promise<number> {
  await editor.runCommand("View: Close All Editors");
  const item = editor.page.getByRole("treeitem", { name: `${name}.md` });
  await item.hover();
  await sleep(1000);
  return timed(async () => {
    await item.click({ force: true });
    await shown(editor.webview().locator(".case").first());
  });
}

/** The times between frames for three seconds, as the median and the longest. */
async function frames(editor: Editor, eachFrame = ""): Promise<string> {
  const times = await editor
    .webview()
    .locator("main")
    .evaluate<number[], undefined>(`new Promise((done) => {
    const times = [];
    let [begun, last] = [performance.now(), performance.now()];
    requestAnimationFrame(function frame() {
      times.push(performance.now() - last);
      last = performance.now();
      ${eachFrame};
      last - begun < 3000 ? requestAnimationFrame(frame) : done(times.slice(1));
    });
  })`);
  return `${spread(times, 0)} ms a frame`;
}

runBenchmark(() =>
  inScratch(async (workspace) => {
    for (const [name, size] of Object.entries(RUNS)) await writeRun(workspace, name, size);
    const editor = await openEditor({ workspace, vsix: path.resolve(__dirname, "..", "burnish.vsix") });
    try {
      await editor.runCommand("View: Show Burnish");
      await open(editor, "small");
      for (const name of Object.keys(RUNS))
        console.log(`Reopening the ${name} run: ${spread(await repeated(5, () => open(editor, name)), 0)} ms`);

      await open(editor, "evaluation");
      const searches: number[] = [];
      for (const text of ["1", "12", "123", "12 3", "no such words", "", "9", "99", ""])
        searches.push(await filtering(editor, text));
      console.log(`Filtering 10,000 cases: ${spread(searches, 0)} ms`);

      await open(editor, "search");
      console.log(
        `Scrolling the candidates: ${await frames(editor, 'document.querySelector(".candidates").scrollTop -= 60')}`,
      );
      let id = 100;
      const picks = await repeated(5, async () => {
        const row = editor.webview().locator(".candidate").nth(++id);
        await row.hover();
        return timed(async () => {
          await row.click({ force: true });
          await shown(editor.webview().locator(`section:has(> .heading h2:text-is("Candidate ${id}")) .case`).first());
        });
      });
      console.log(`Picking another candidate, with its cases: ${spread(picks, 0)} ms`);

      for (const name of ["search", "evaluation"]) {
        await writeRun(workspace, `live-${name}`, RUNS[name] as Size, {
          callsASecond: LIVE_CALLS_A_SECOND,
          async meanwhile(calls, goOn) {
            await editor.runCommand("View: Show Explorer");
            await editor.runCommand("View: Show Burnish");
            await open(editor, `live-${name}`);
            await shown(
              editor
                .webview()
                .locator(".meter", { hasText: calls.toLocaleString("en-US") })
                .first(),
            );
            goOn();
            console.log(`The end of a live ${name}, at ${LIVE_CALLS_A_SECOND} calls a second: ${await frames(editor)}`);
          },
        });
      }
    } finally {
      await editor.close();
    }
  }),
);
