import type { Locator, Page } from "playwright-core";
import { wholly } from "./quick-input";

/** The titles of the lenses in view, from the top. */
export async function lensTitles(page: Page): Promise<string[]> {
  const rows = await rowsFromTop(page);
  const texts = await Promise.all(rows.map((row) => row.innerText({ timeout: 1000 }).catch(() => "")));
  return texts.flatMap((text) => text.split("|").map((title) => title.replaceAll("\u00a0", " ").trim()));
}

/** Clicks the lens with this title, or the nth of them from the top. */
export async function clickLens(page: Page, title: string | RegExp, nth = 0): Promise<void> {
  // By text, since a lens's accessible name also holds its icon.
  const hasText = typeof title === "string" ? wholly(title) : title;
  const named = (within: Locator): Locator => within.getByRole("button").filter({ hasText });
  // Lenses are drawn again now and then, and are gone for that moment.
  let lens: Locator | undefined;
  while (!lens) {
    await named(rowsOf(page)).nth(nth).waitFor();
    lens = (await Promise.all((await rowsFromTop(page)).map((row) => named(row).all()))).flat()[nth];
  }
  await lens.click();
}

function rowsOf(page: Page): Locator {
  return page.locator(".codelens-decoration:visible");
}

/** The page has the rows in the order in which they were made. */
async function rowsFromTop(page: Page): Promise<Locator[]> {
  const tops = await rowsOf(page).evaluateAll((rows) => rows.map((row): number => row.getBoundingClientRect().top));
  return tops
    .map((top, at) => ({ top, at }))
    .sort((a, b) => a.top - b.top)
    .map(({ at }) => rowsOf(page).nth(at));
}
