import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { commitFirst } from "../support/git";
import {
  editor,
  folder,
  mockSettings,
  openAlone,
  press,
  region,
  setUpJourney,
  soon,
  status,
  textOf,
} from "../support/journey";
import { fence, jsonLines, PROMPT, parcels, reflecting } from "../support/sorting-task";
import { EDITED, sorting } from "../support/verdicts";

const SUITE = { prompt: "sort.md", maxExamples: 0, data: "cases.jsonl" };
const RARE = parcels(300, 1000).map(({ parcel }, at) => ({ parcel, expected: at % 20 === 0 ? "fraud" : "fine" }));

function reply(parcel, isEdited, { model }) {
  if (parcel >= 1000) return isEdited || parcel % 5 > 0 ? "fine" : "fraud";
  return parcel % 20 > (isEdited ? 0 : model === "mini" ? 9 : 2);
}

describe("verdicts, with the packaged extension in real VS Code", () => {
  setUpJourney({
    answer: reflecting(() => fence(EDITED), sorting(reply)),
    files: {
      "sort.md": PROMPT,
      "cases.jsonl": jsonLines(parcels(300)),
      "few.jsonl": jsonLines(parcels(40, 100)),
      "rare.jsonl": jsonLines(RARE),
      "all.burnish.yaml": stringify(SUITE),
      "few.burnish.yaml": stringify({
        ...SUITE,
        data: { train: parcels(60), validation: parcels(40, 60), test: "few.jsonl" },
      }),
      "rare.burnish.yaml": stringify({ ...SUITE, data: "rare.jsonl" }),
    },
    prepare() {
      commitFirst(folder, ".");
      return { settings: mockSettings({ "burnish.confirmBeforeRun": true }) };
    },
  });

  test("settles an unproven gain on more cases", async () => {
    await openAlone("few.burnish.yaml");
    await editor.runCommand("Burnish: Optimize Prompt");
    await editor.clickDialog("Start");
    await soon(status).toMatch(/Unproven[\s\S]*about \d+ more held-out cases would prove it/);
    folder.write("few.jsonl", jsonLines(parcels(400, 100)));
    await press("Test on More Cases", region("Status"));
    expect(await editor.clickDialog("Start")).toContain("test 2 of this winner");
    await soon(status).toMatch(/^Better/);
  });

  test("offers a balanced score, and asks before it applies a regression", async () => {
    await openAlone("rare.burnish.yaml");
    await editor.runCommand("Burnish: Optimize Prompt");
    expect(await editor.clickDialog("Use a Balanced Score")).toContain("The labels are very unequal");
    expect(await editor.clickDialog("Start")).not.toContain("unequal");
    await editor.clickDialog("Search");
    await soon(status).toMatch(/Unchanged[\s\S]*Every label counts the same/);

    await openAlone("rare.burnish.yaml");
    await editor.runCommand("Burnish: Optimize Prompt");
    await editor.clickDialog("Start");
    await editor.clickDialog("Search");
    await soon(status).toContain('It is worse on the label "fraud" (100% → 0%)');
    await press("Apply Best Prompt", region("Status"));
    expect(await editor.clickDialog("Cancel")).toContain("The winner has regressions");
  });

  test("tries a cheaper model, and checks the applied winner against the commit", async () => {
    await openAlone("all.burnish.yaml");
    await editor.runCommand("Burnish: Try a Cheaper Model…");
    await editor.pick("Another model at the same endpoint…");
    await editor.type("mini");
    await editor.pick("5 points");
    expect(await editor.clickDialog("Start")).toContain("on mini, against mock");
    await soon(status).toContain("Your prompt on mock against the winner on mini");
    await press("Apply Best Prompt", region("Status"));
    await soon(() => folder.read("sort.md")).toContain("Look twice");

    await openAlone("all.burnish.yaml");
    await editor.runMore("Check Against a Commit…");
    await editor.type("HEAD");
    await editor.clickDialog("Start");
    await soon(status).toContain("85% in HEAD → 95% now, on 300 cases");
    expect(await textOf("Selected cell")).toContain("working copy, against HEAD");
  });
});
