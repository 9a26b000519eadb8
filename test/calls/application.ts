import { expect } from "vitest";
import { parsePlace } from "../../src/prompts/place";
import { previewRequest } from "../../src/runner/preview";
import { proposeSuite } from "../../src/suite/call/propose";
import { writeSuite } from "../../src/suite/writing/write";
import { folderWith } from "../support/project";
import { surroundingsWith } from "../support/shell";

/** Source code, without the test's own margin. Backslashes are the code's, except before a backtick or a `$`. */
export function code({ raw: [text] }) {
  const [, margin] = /^\n( *)/.exec(text) ?? ["", ""];
  return `${text.replaceAll(`\n${margin}`, "\n").trim()}\n`.replace(/\\([`$])/g, "$1");
}

export const system = (content) => ({ role: "system", content });
export const user = (content) => ({ role: "user", content });
export const assistant = (content) => ({ role: "assistant", content });

/** A notice for each of these phrases, in this order, and no other. */
export const saying = (...phrases) => phrases.map((phrase) => expect.stringContaining(phrase));

function csv(rows) {
  const line = (cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");
  const cells = (row) => Object.values(row).map((cell) => (typeof cell === "string" ? cell : JSON.stringify(cell)));
  return [[...Object.keys(rows[0]), "expected"], ...rows.map((row) => [...cells(row), "yes"])].map(line).join("\n");
}

/** What a suite sends for the first of some cases. */
export async function previewed(folder, cases) {
  folder.write("cases.csv", csv([cases].flat()));
  const shown = await previewRequest(folder.path("app.burnish.yaml"), {}, surroundingsWith().platform);
  return { parts: shown.parts.map(({ name }) => name), request: shown.request, notices: shown.notices };
}

/** Writes an application, makes the suite for one of its prompts as `init` does, and previews it with some cases. */
export async function traced(files, prompt, cases, model = undefined) {
  const folder = folderWith({ "package.json": "{}", ...files });
  const place = parsePlace(prompt, folder.root);
  const { choices, columns, notices } = await proposeSuite(place, { near: folder.root, model });
  await writeSuite(folder.path("app.burnish.yaml"), place, { ...choices, model, data: folder.path("cases.csv") });
  const shown = await previewed(folder, cases);
  return { ...shown, header: columns.toSorted(), notices: [...new Set([...notices, ...shown.notices])] };
}

/** The usual result: one part, a column for each of the case's values, and no notice. */
export async function expectRequest(files, prompt, cases, request, { model = undefined, ...more } = {}) {
  expect(await traced(files, prompt, cases, model)).toEqual({
    header: Object.keys([cases].flat()[0]).sort(),
    parts: ["prompt"],
    request,
    notices: [],
    ...more,
  });
}
