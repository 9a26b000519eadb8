import { renameSync } from "node:fs";
import { stringify } from "yaml";
import { saveFeedback } from "../../src/cases/feedback";
import { saveRuling } from "../../src/cases/rulings";
import { saveOverview } from "../../src/runs/journal/overview-file";
import { readView } from "../../src/runs/journal/read";
import { recordMoves } from "../../src/runs/moves";
import { journalIn } from "../../src/runs/store";
import { burnish } from "../support/cli";
import { PROMPT } from "../support/sorting-task";

const APP = `for (const number of [0, 1, 2]) {
  const messages = [{ role: "user", content: ${JSON.stringify(PROMPT)}.replace("{{parcel}}", "parcel-" + number) }];
  const body = JSON.stringify({ model: "mock", seed: 7, messages });
  await (await fetch(process.env.OPENAI_BASE_URL + "/chat/completions", { method: "POST", body })).text();
}`;

/** Writes the formats that a plain run leaves unused: recorded calls, feedback, rulings, moves and an overview. */
export async function addCompanions(user, { suite, endpoint, start, searched }) {
  const writeSuite = (name, keys) => user.write(`${name}.burnish.yaml`, stringify({ version: 1, ...suite, ...keys }));
  user.write("app.mjs", APP);
  await burnish(user, `record --out calls.jsonl --no-ignore --base-url ${endpoint.url} -- node app.mjs`);
  writeSuite("recorded", { data: "calls.jsonl", expected: "reply" });

  const values = { parcel: "parcel-1" };
  await saveFeedback(user.path("feedback.jsonl"), {
    group: "bins",
    rating: "down",
    comment: "Green",
    reply: "red",
    values,
  });
  await saveRuling(user.path("rulings.jsonl"), {
    input: "parcel-1",
    output: "red",
    pass: false,
    judged: true,
    reason: "Green",
  });
  writeSuite("taught", {
    feedback: "feedback.jsonl",
    rulings: "rulings.jsonl",
    checks: [{ type: "llm-rubric", value: "A bin" }],
  });

  user.write("old.md", PROMPT);
  writeSuite("moved", { prompt: "old.md" });
  const moved = await start("eval", true, {}, "moved.burnish.yaml");
  renameSync(user.path("old.md"), user.path("new.md"));
  writeSuite("moved", { prompt: "new.md" });
  recordMoves(user.path(".burnish"), [{ from: { file: user.path("old.md") }, to: { file: user.path("new.md") } }]);

  const folder = user.path(`.burnish/runs/${searched}`);
  saveOverview(folder, await readView(journalIn(folder)), 0);
  return { moved };
}
