import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { storePageOf } from "../../scripts/store-page";

const page = readFileSync("docs/store-page.md", "utf8");
const addressesIn = (text) => [...text.matchAll(/\]\(([^)]+)\)/g)].map(([, address]) => address);

test("a released page has each picture at an HTTPS address of its commit", () => {
  const addresses = addressesIn(storePageOf(page, { repository: "https://example.com/a/b", commit: "c0ffee" }));
  expect(addresses).toContain("https://example.com/a/b/raw/c0ffee/docs/review.png");
  expect(addresses.filter((address) => !address.startsWith("https://"))).toEqual([]);
});

test("a page with no repository has no picture or link that would be broken", () => {
  expect(addressesIn(storePageOf(page))).toEqual([]);
});
