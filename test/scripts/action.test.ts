import { execFile } from "node:child_process";
import path from "node:path";
import { json } from "node:stream/consumers";
import { expect, test } from "vitest";
import { CLEAN_ENV, node } from "../support/cli";
import { commitFirst, git } from "../support/git";
import { serverThat } from "../support/http-server";
import { folderWith } from "../support/project";
import { PROMPT, parcels } from "../support/sorting-task";
import { EDITED, withOneEdit } from "../support/verdicts";

test.skipIf(process.platform === "win32")(
  "the action fetches the base, fails on a loss, and keeps one comment",
  async () => {
    const origin = await withOneEdit((parcel, isEdited) => !isEdited || parcel % 2 > 0, { rows: parcels(30) });
    commitFirst(origin, ".");
    const base = git(origin, "rev-parse HEAD").trim();
    origin.write("sort.md", EDITED);
    git(origin, "commit -qam edit");
    const [checkout, temp] = [folderWith({}), folderWith({})];
    git(checkout, `clone -q --depth 1 file://${origin.root} .`);

    const comments = Array.from({ length: 100 }, (_, id) => ({ id, body: "Looks good" }));
    const api = await serverThat(async (request, response) => {
      const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
      const page = Number(searchParams.get("page"));
      if (request.method === "POST") comments.push({ id: comments.length, ...(await json(request)) });
      if (request.method === "PATCH") Object.assign(comments[path.basename(pathname)], await json(request));
      response.end(JSON.stringify(page ? comments.slice(100 * (page - 1), 100 * page) : {}));
    });
    const env = {
      ...{ BASE: base, SUITES: "", BUDGET: "", RUNNER_TEMP: temp.root, PULL_REQUEST: "7", GITHUB_JOB: "prompts" },
      ...{ GITHUB_ACTION_PATH: process.cwd(), GITHUB_STEP_SUMMARY: temp.path("summary"), GITHUB_API_URL: api },
    };
    async function runAction() {
      const options = { cwd: checkout.root, env: { ...CLEAN_ENV, ...env } };
      const code = await new Promise((resolve) =>
        execFile("bash", [path.resolve("scripts/action/check.sh")], options, (error) => resolve(error?.code ?? 0)),
      );
      await node(
        "node_modules/tsx/dist/cli.mjs",
        ["scripts/action/comment.ts", temp.path("burnish/check.md")],
        ".",
        env,
      );
      return [code, comments.slice(100).map(({ body }) => body)];
    }

    checkout.write("sort.md", PROMPT);
    expect(await runAction()).toEqual([0, []]);
    checkout.write("sort.md", EDITED);
    expect(await runAction()).toEqual([1, [expect.stringContaining("A proven loss")]]);
    expect(temp.read("summary")).toContain("15 cases broke");
    checkout.write("sort.md", PROMPT);
    expect(await runAction()).toEqual([0, [expect.stringContaining("No suite's prompt or model has changed")]]);
  },
);
