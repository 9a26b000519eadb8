import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { encodeText, readTextFile } from "../../src/base/files/text-file";
import { LIMITS } from "../../src/base/limits";
import { folderWith } from "../support/project";

const read = (content) => readTextFile(folderWith({ "a.py": content }).path("a.py"));

test.each([
  ["utf-8", false, "你好 🙂\r\nb\rc\n"],
  ["utf-8", true, "Café"],
  ["utf-16le", true, "你好 🙂\r\n"],
  ["utf-16be", false, "Café\n"],
  ["windows-1252", false, "Café “crème”\r\n"],
  ["windows-1251", false, "#!/usr/bin/python\n# -*- coding: cp1251 -*-\nP = 'Привет'\n"],
])("a text in %s (mark: %s) is read, and gives back the same bytes", async (encoding, addBOM, text) => {
  const content = iconv.encode(text, encoding, { addBOM });
  const file = await read(content);
  expect([file.text, encodeText(file)]).toEqual([text, content]);
});

test.each([
  ["in an unknown code page", iconv.encode("a\nПривет\n", "windows-1251"), /a.py:2: .*Save the file as UTF-8\.$/],
  ["cut off inside a character", Buffer.from([0xff, 0xfe, 0x61, 0, 0x62]), /could not be written back/],
  ["past the limit", "a".repeat(LIMITS.sourceBytes + 1), /over 5 MB/],
])("a file %s is refused", async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
