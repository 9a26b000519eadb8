import { existsSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { PAGES, ROOT, read, withoutCodeBlocks } from "./pages";

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...withoutCodeBlocks(read(page)).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [
    ...withoutCodeBlocks(read(page))
      .replace(/`[^`\n]*`/g, "code")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
  ].map(([, file, anchor]) => ({ file: file ? path.posix.join(path.posix.dirname(page), file) : page, anchor }));

test.each(PAGES)("every link in %s leads to a file and a heading", (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("every page is linked from another", () => {
  const linked = PAGES.flatMap((page) => linksOf(page).flatMap(({ file }) => (file === page ? [] : file)));
  expect(PAGES.filter((page) => page !== "README.md" && !linked.includes(page))).toEqual([]);
});

test("every path from the root that the contributing pages name exists", () => {
  const named = PAGES.filter((page) => page.startsWith("docs/contributing/")).flatMap(
    (page) => read(page).match(/(?<=`)(?:src|test|webview)\/[a-z\d/.-]*(?=`)/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((file) => !existsSync(path.join(ROOT, file)))).toEqual([]);
});
