import { writeFileSync } from "node:fs";
import path from "node:path";
import { REFERENCE_PAGES } from "./pages";

for (const [file, render] of Object.entries(REFERENCE_PAGES)) {
  writeFileSync(path.join(__dirname, "../..", file), render());
  console.log(`Wrote ${file}`);
}
