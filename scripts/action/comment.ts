import { existsSync, readFileSync } from "node:fs";
import * as z from "zod";
import { messageOf } from "../../src/base/problem";

/** The step of action.yml that keeps one comment on a pull request up to date. */

const PAGE = 100;
const NOTHING_CHANGED = "## Burnish: No suite's prompt or model has changed";
const commentsSchema = z.array(z.object({ id: z.number(), body: z.string().nullish() }));
const { GITHUB_API_URL, GITHUB_REPOSITORY, GITHUB_TOKEN, GITHUB_JOB, PULL_REQUEST } = process.env;
/** Each job of a workflow has a comment of its own. */
const MARK = `<!-- burnish check: ${GITHUB_JOB} -->`;

async function call(method: string, route: string, body?: string): Promise<unknown> {
  const response = await fetch(`${GITHUB_API_URL}/repos/${GITHUB_REPOSITORY}/issues/${route}`, {
    method,
    headers: {
      authorization: `Bearer ${GITHUB_TOKEN}`,
      accept: "application/vnd.github+json",
      "content-type": "application/json",
    },
    body: body && JSON.stringify({ body }),
  });
  if (!response.ok) throw new Error(`GitHub answered ${response.status}`);
  return response.json();
}

async function earlierComment(page = 1): Promise<number | undefined> {
  const comments = commentsSchema.parse(await call("GET", `${PULL_REQUEST}/comments?per_page=${PAGE}&page=${page}`));
  const own = comments.find(({ body }) => body?.startsWith(MARK));
  return own?.id ?? (comments.length === PAGE ? earlierComment(page + 1) : undefined);
}

async function comment(file: string): Promise<void> {
  const report = existsSync(file)
    ? readFileSync(file, "utf8")
    : "## Burnish: The check did not finish. See the job's log.";
  const id = await earlierComment();
  if (id !== undefined) await call("PATCH", `comments/${id}`, `${MARK}\n${report}`);
  // Most pull requests touch no prompt, and need no word of that.
  else if (!report.startsWith(NOTHING_CHANGED)) await call("POST", `${PULL_REQUEST}/comments`, `${MARK}\n${report}`);
}

// A fork's token cannot write, which must not fail its check.
comment(process.argv[2] ?? "").catch((error: unknown) =>
  console.log(
    `::warning::No comment was written: ${messageOf(error)}. The job needs "pull-requests: write". Its summary has the report.`,
  ),
);
