import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { writeChanges } from "../../src/prompts/write-back/write-files";
import { folderWith } from "../support/project";

const change = (file, text, original) => ({ place: { file }, text, replaces: [original] });

test.each([
  ["utf-8", false, "你好 🙂 $& \\1 C:\\new"],
  ["utf-16le", true, "你好 🙂"],
  ["windows-1252", false, "Très “bien” €"],
])("a file in %s stays in it, with its line ends", async (encoding, addBOM, text) => {
  const bytes = (body) => iconv.encode(`---\r\nby: Zoë\r\n---\r\n${body}\r\n`, encoding, { addBOM });
  const file = folderWith({ "p.md": bytes("Old") }).path("p.md");
  await writeChanges([change(file, `${text}\n${text}\n`, "Old\n")]);
  expect(readFileSync(file)).toEqual(bytes(`${text}\r\n${text}`));
});

test("when one part was edited since the run, no part is written", async () => {
  const folder = folderWith({ "a.md": "A", "b.md": "B, edited" });
  const changes = [change(folder.path("a.md"), "A2", "A"), change(folder.path("b.md"), "B2", "B")];
  await expect(writeChanges(changes)).rejects.toThrow(/b.md:1: The prompt was edited/);
  expect(folder.all()).toEqual({ "a.md": "A", "b.md": "B, edited" });
  await writeChanges(changes, { overwrite: true });
  expect(folder.all()).toEqual({ "a.md": "A2", "b.md": "B2" });
});

test.skipIf(process.platform === "win32")("a link stays a link, and a file keeps its mode", async () => {
  const folder = folderWith({ "real.md": "A" });
  chmodSync(folder.path("real.md"), 0o750);
  symlinkSync("real.md", folder.path("link.md"));
  await writeChanges([change(folder.path("link.md"), "B", "A")]);
  expect([
    folder.read("real.md"),
    lstatSync(folder.path("link.md")).isSymbolicLink(),
    statSync(folder.path("real.md")).mode & 0o777,
  ]).toEqual(["B", true, 0o750]);
});
