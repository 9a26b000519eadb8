import { readFileSync } from "node:fs";
import glob from "fast-glob";
import { nameViolations } from "./names";

const files = glob.sync("{src,webview}/**/*.{ts,tsx}").sort();
const violations = nameViolations(files.map((file) => ({ file, text: readFileSync(file, "utf8") })));
for (const violation of violations) console.error(violation);
process.exitCode = violations.length > 0 ? 1 : 0;
