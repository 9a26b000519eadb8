import { readdirSync } from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { digest } from "../../src/base/digest";
import { renameWhenFree } from "../../src/base/files/rename";
import { writeRows } from "../../src/cases/write-rows";
import { Cache } from "../../src/engine/gate/cache";
import { writeChanges } from "../../src/prompts/write-back/write-files";
import { makeFolder } from "../support/folder";

// Only Windows refuses to replace an open file, so here `rename` does so for the names in `open`.

const { open, refuseIfOpen } = vi.hoisted(() => {
  const open = new Map();
  const refuseIfOpen = (file) => {
    const code = open.get(file.split(/[\\/]/).at(-1));
    if (code) throw Object.assign(new Error(code), { code });
    return file;
  };
  return { open, refuseIfOpen };
});
vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: (from, to) => fs.renameSync(from, refuseIfOpen(to)) };
});
vi.mock("node:fs/promises", async (original) => {
  const fs = await original();
  return { ...fs, rename: async (from, to) => fs.rename(from, refuseIfOpen(to)) };
});
vi.mock("node:timers/promises", () => ({ setTimeout: async () => {} }));

let user;
beforeEach(() => {
  open.clear();
  user = makeFolder({ "a.md": "A", "b.md": "B" });
  return user.remove;
});

test("on Windows a rename waits until the file is closed, and elsewhere the same code is final", async () => {
  open.set("b.md", "EPERM");
  const rename = (platform) =>
    renameWhenFree(user.path("a.md"), user.path("b.md"), { platform, wait: async () => open.clear() });
  await expect(rename("linux")).rejects.toThrow("EPERM");
  await rename("win32");
  expect(user.all()).toEqual({ "b.md": "A" });
});

test("applying to a file that stays open says what was written, and leaves no draft", async () => {
  open.set("b.md", "EBUSY");
  const change = (name, text) => ({ place: { file: user.path(name) }, text: `${text}2`, replaces: [text] });
  await expect(writeChanges([change("a.md", "A"), change("b.md", "B")])).rejects.toThrow(
    /b\.md: Cannot replace.*Close any program.*Already written: .*a\.md/,
  );
  expect(user.all()).toEqual({ "a.md": "A2", "b.md": "B" });
});

test("cases that a spreadsheet has open ask for it to be closed", async () => {
  open.set("cases.csv", "EBUSY");
  await expect(writeRows(user.path("cases.csv"), [{ input: "a" }])).rejects.toThrow(/cases\.csv.*Close any program/);
});

test("the cache trims its other shards while one is open, and leaves no draft", () => {
  open.set("00.log", "EBUSY");
  const cache = new Cache(user.root, 0.02);
  const reply = { text: "x".repeat(80), cutOff: false, inputTokens: 2, outputTokens: 1 };
  for (let at = 0; at < 400; at++) cache.put(`0${at < 20 ? 0 : 1}${digest(at)}`, reply);
  expect(cache.statistics().bytes).toBeLessThanOrEqual(20_000);
  expect(readdirSync(user.path("cache/v1")).sort()).toEqual(["00.log", "01.log"]);
});
