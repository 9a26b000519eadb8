import path from "node:path";
import { expect, test } from "vitest";
import { asOnDisk, isWithin } from "../../src/base/files/paths";

test.each([
  ["win32", "c:\\work", "C:\\Work\\a.md", true],
  ["win32", "C:\\work", "D:\\work\\a.md", false],
  ["win32", "C:\\work", "\\\\server\\share\\a.md", false],
  ["win32", "C:\\work", "C:\\work-2\\a.md", false],
  ["posix", "/work", "/work", true],
  ["posix", "/work", "/work/..data/a.md", true],
  ["posix", "/work/app", "/work", false],
])("on %s, %s holds %s: %s", (system, folder, file, holds) => {
  expect(isWithin(folder, file, path[system])).toBe(holds);
});

test.each([
  ["win32", "c:\\work", "C:\\WORK\\prompts\\sort.MD", "C:\\Work\\Prompts\\Sort.md", "c:\\work\\Prompts\\Sort.md"],
  ["win32", "c:\\work\\app", "c:\\work\\sort.md", "C:\\work\\Sort.md", "c:\\work\\Sort.md"],
  ["win32", "c:\\work", "D:\\sort.md", "D:\\Sort.md", "d:\\Sort.md"],
  ["win32", "C:\\work", "c:\\work", "C:\\work", "C:\\work"],
  ["darwin", "/tmp/work", "/tmp/work/sort.md", "/private/tmp/work/Sort.md", "/tmp/work/Sort.md"],
  ["darwin", "/work", "/work/caf\u00e9.md", "/work/cafe\u0301.md", "/work/cafe\u0301.md"],
  ["darwin", "/work", "/work/link.md", "/elsewhere/real.md", "/work/link.md"],
  ["linux", "/work", "/work/sort.md", "/work/Sort.md", "/work/sort.md"],
])("on %s, from %s, %s that is really %s is spelled %s", (platform, folder, file, real, spelled) => {
  expect(asOnDisk(folder, file, platform, () => real)).toBe(spelled);
});

test("a missing file keeps its spelling", () => {
  expect(asOnDisk("/work", "/work/No Such.md", "darwin")).toBe("/work/No Such.md");
});
