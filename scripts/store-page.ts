import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { repoRoot } from "./vscode/paths";

/** The extension's page in the stores and in the Extensions view. */

export const STORE_PAGE = "dist/README.md";

/** The public address of a repository on GitHub, and the commit that is released. */
export interface Published {
  repository: string;
  commit: string;
}

/**
 * The page loads pictures from HTTPS addresses only, and follows no relative link. With no repository to point at, the
 * pictures are left out and the links become plain text.
 */
export function storePageOf(markdown: string, published?: Published): string {
  return markdown.replace(/(!?)\[([^\]]*)\]\((?!\w+:)([^)]+)\)(\n\n)?/g, (_, picture, text, file, gap = "") => {
    if (!published) return picture ? "" : text + gap;
    return `${picture}[${text}](${published.repository}/${picture ? "raw" : "blob"}/${published.commit}/docs/${file})${gap}`;
  });
}

export async function writeStorePage(published?: Published): Promise<void> {
  const source = await readFile(path.join(repoRoot, "docs", "store-page.md"), "utf8");
  await writeFile(path.join(repoRoot, STORE_PAGE), storePageOf(source, published));
}
