import { checksPage } from "./checks";
import { cliPage } from "./cli";
import { editorPage } from "./editor";
import { suitePage } from "./suite";

/** Each generated page of the manual, by its path from the repository's root. */
export const REFERENCE_PAGES: Record<string, () => string> = {
  "docs/reference/suite.md": suitePage,
  "docs/reference/checks.md": checksPage,
  "docs/reference/cli.md": cliPage,
  "docs/reference/editor.md": editorPage,
};
