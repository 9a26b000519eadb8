import { existsSync } from "node:fs";
import path from "node:path";
import * as z from "zod";
import { readTextFile } from "../../base/files/text-file";
import { Problem } from "../../base/problem";
import type { CaseCheck, Row } from "../../cases/case";
import { resolvePath } from "../../prompts/place";
import { isInside } from "../paths";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, parsed, readNode } from "./entry";
import { type ImportedSuite, importedSuite } from "./imported";
import { ImportNotices } from "./notices";

const EVALS = "evals/evals.json";

const evalsSchema = z.object({ skill_name: anyValue, description: anyValue, evals: z.array(z.unknown()) });

const evalSchema = z.object({
  id: anyValue,
  name: anyValue,
  prompt: z.string().min(1),
  expected_output: z.string().optional(),
  files: anyValue,
  // The Agent Skills guide says "assertions", and skill-creator says "expectations".
  assertions: anyValue,
  expectations: anyValue,
});

const statementSchema = z.union([
  z.string(),
  z.object({ text: z.string() }).transform(({ text }) => text),
  z.object({ description: z.string() }).transform(({ description }) => description),
]);

/** The skill's body is the system prompt, and each eval is a request that rubrics grade. */
export async function importSkill(file: string): Promise<ImportedSuite> {
  const folder = path.dirname(file);
  if (!existsSync(path.join(folder, EVALS))) {
    throw new Problem(
      `There is no ${EVALS} beside this skill. Write one, such as {"evals": [{"prompt": "…", "expected_output": "…"}]}, or write a suite with "burnish init".`,
      { file },
    );
  }
  const notices = new ImportNotices(file);
  notices.add(
    { file },
    "The skill's body is the system prompt of one call. No tool or bundled script runs, and the files that it refers to are not read.",
  );
  const root = await readNode(path.join(folder, EVALS));
  if (!Array.isArray(root.value)) fieldsOf(root, evalsSchema, notices);
  const evals = Array.isArray(root.value) ? root : child(root, "evals");

  const rows: Row[] = [];
  for (const node of itemsOf(evals)) rows.push(await rowOf(node, folder, notices));
  return importedSuite({
    file,
    // Braces in a skill are its own text: an agent fills nothing in.
    draft: { prompt: path.basename(file), input: "input", variables: [] },
    places: { data: locationOf(evals), checks: locationOf(evals) },
    rows,
    notices,
  });
}

async function rowOf(node: ImportNode, folder: string, notices: ImportNotices): Promise<Row> {
  const { prompt, expected_output: outcome } = fieldsOf(node, evalSchema, notices);
  const checks: CaseCheck[] = outcome?.trim() ? [{ type: "llm-rubric", name: "expected output", value: outcome }] : [];
  for (const statement of ["assertions", "expectations"].flatMap((key) => itemsOf(child(node, key)))) {
    const { data: value } = statementSchema.safeParse(statement.value);
    if (value) checks.push({ type: "llm-rubric", name: "assertions", value });
    else
      notices.add(locationOf(statement), "This assertion is not run: it is not a statement that a judge could check.");
  }
  const input = [prompt];
  for (const named of itemsOf(child(node, "files"))) input.push(...(await attachment(named, folder, notices)));
  return { values: { input: input.join("\n\n") }, grading: { checks }, location: locationOf(node) };
}

/** An eval's file as text to append to the prompt, since the model has no tool to open it with. */
async function attachment(node: ImportNode, folder: string, notices: ImportNotices): Promise<string[]> {
  const name = parsed(node, z.string());
  const notSent = (why: string): string[] => {
    notices.add(locationOf(node), `${name} is not sent: ${why}.`);
    return [];
  };
  const file = [folder, path.join(folder, "evals")].map((base) => resolvePath(base, name)).find(existsSync);
  if (!file) return notSent("there is no such file");
  // A skill may come from anywhere, and must not make Burnish send a file from outside its folder.
  if (!isInside(folder, file)) return notSent("it is outside the skill's folder");
  try {
    const { text } = await readTextFile(file);
    if (text.startsWith("%PDF-")) return notSent("it is not a text file");
    notices.add(locationOf(node), "The text of an eval's files is sent after its prompt.");
    return [`<file name=${JSON.stringify(name)}>\n${text.trimEnd()}\n</file>`];
  } catch (error) {
    if (error instanceof Problem) return notSent("it is not a text file");
    throw error;
  }
}
