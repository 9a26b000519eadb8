import { execFileSync } from "node:child_process";
import path from "node:path";
import { pythonWith } from "../../../scripts/python";

/** What Jinja2 itself makes of each `{ template, values, options, files }`: `{ text, undeclared }`, or `{ error }`. */
export async function inJinja2(examples) {
  const python = await pythonWith("jinja2", path.join(__dirname, "requirements.txt"));
  const input = JSON.stringify(examples);
  return JSON.parse(
    execFileSync(python, [path.join(__dirname, "reference.py")], { input, maxBuffer: 1e9, timeout: 60_000 }).toString(),
  );
}
