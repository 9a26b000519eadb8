import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { ancestryOf, bestOf } from "../../src/runs/view";
import {
  editor,
  folder,
  lastRun,
  openAlone,
  press,
  region,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import { PRICE, reasoner } from "../support/reasoning";
import { jsonLines, PROMPT, parcels, rule, sorter } from "../support/sorting-task";

const SUITE = { prompt: "sort.md", data: "cases.jsonl", maxExamples: 0, budget: "medium" };

describe("steering a search, with the packaged extension in real VS Code", () => {
  const shows = (name) => soon(() => textOf(name));
  const start = async (suite, command) => {
    await openAlone(suite);
    await editor.runMore(command);
  };

  const reasoning = reasoner(1000);

  setUpJourney({
    answer: (request) => (request.text.includes("Think") ? reasoning : sorter)(request),
    files: {
      "think.md": `Think. ${PROMPT}`,
      "capped.burnish.yaml": stringify({
        ...SUITE,
        prompt: "think.md",
        model: { price: PRICE },
        reflector: { name: "mock-reflector", price: PRICE },
        budget: { usd: 0.4 },
      }),
      "sort.md": PROMPT,
      "cases.jsonl": jsonLines(parcels(90)),
      "steps.burnish.yaml": stringify(SUITE),
      "mix.burnish.yaml": stringify({ ...SUITE, alternatives: [{ someOf: [rule("green"), "Be polite."] }] }),
    },
  });

  test("picks a strategy, and reads what each alternative adds", async () => {
    await start("mix.burnish.yaml", "Optimize Prompt with Strategy…");
    await editor.pick("combine", { title: "Strategy" });
    await shows("Alternatives").toMatch(/Mind the green bin\.\s+In the best\s+\+33 points[\s\S]*Be polite/i);
    await shows("Status").toContain("33% → 67%");
  });

  test("goes on from that run, and applies a point of the Pareto front that is not the best", async () => {
    await editor.runMore("Optimize Further from a Run");
    await shows("Status").toContain("33% → 100%");
    await region("Candidates").getByText("Tree", { exact: true }).click();
    const run = await lastRun();
    expect(await region("Candidates").locator(".marker.strong").count()).toBe(ancestryOf(run, bestOf(run)).length);

    await region("Candidates").getByText("Tokens", { exact: true }).click();
    await region("Candidates")
      .getByRole("button", { name: /67%.*on the front/ })
      .press("Enter");
    await press(/Apply #\d/, region("Selected candidate"));
    await soon(() => folder.read("sort.md")).toBe(`Sort the parcel.\n\n${rule("green")}\n\nParcel: {{parcel}}\n`);

    await region("Candidates").getByRole("button", { name: /^#0/ }).click();
    await press("Restore #0", region("Selected candidate"));
    await soon(() => folder.read("sort.md")).toBe(PROMPT);
  });

  test("goes step by step: an edit that loses a variable comes back, and the fixed one is scored", async () => {
    const mine = `${rule("green")} ${rule("blue")} Mine: {{parcel}}\n`;
    await start("steps.burnish.yaml", "Optimize Prompt Step by Step");
    await press("Edit", region("Proposed change"));
    await region("Proposed change").getByRole("textbox").fill("No variable.");
    await press("Approve", region("Proposed change"));
    await shows("Proposed change").toMatch(/Your edit cannot be used.*\{\{parcel\}\}/);
    await region("Proposed change").getByRole("textbox").fill(mine);
    await press("Approve", region("Proposed change"));

    await soon(async () => {
      await region("Proposed change")
        .locator("vscode-button", { hasText: "Reject" })
        .click({ timeout: 1000 })
        .catch(() => "The round has no other proposal.");
      return status();
    }).toContain("33% → 100%");
    await press("Apply Best Prompt", region("Status"));
    await soon(() => folder.read("sort.md")).toBe(mine);
  });

  test("resumes a run whose cap is too small under the cap that it names", async () => {
    await openAlone("capped.burnish.yaml");
    await editor.runCommand("Burnish: Optimize Prompt");
    await shows("Status").toContain("A budget of $0.40 is too small");
    const { neededCap } = (await lastRun()).ended;
    await press("Resume with $", region("Status"));
    await shows("Status").toContain("Better");
    expect((await lastRun()).cap).toEqual(neededCap);
  });
});
