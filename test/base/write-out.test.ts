import { expect, test } from "vitest";
import { cannotWrite, writeOut } from "../../src/base/files/write-out";
import { writeRows } from "../../src/cases/write-rows";
import { folderWith } from "../support/project";

test.each([
  ["ENOSPC", "Free some space"],
  ["EACCES", "writable"],
  ["EROFS", "Make it and its folder writable"],
  ["EBUSY", "Close any program that has it open"],
  ["EISDIR", "Name another place"],
])("a write that fails with %s names the file and the fix", (code, fix) => {
  expect(cannotWrite("a.csv", Object.assign(new Error(code), { code })).message).toMatch(new RegExp(`a\\.csv.*${fix}`));
});

test("a write that fails leaves nothing behind", async () => {
  const user = folderWith({ "cases.csv/note.txt": "mine" });
  await expect(writeRows(user.path("cases.csv"), [{ input: "a" }])).rejects.toThrow("Name another place");
  await expect(writeOut(user.path("cases.csv"), "a")).rejects.toThrow("Name another place");
  expect(user.all()).toEqual({ "cases.csv/note.txt": "mine" });
});
