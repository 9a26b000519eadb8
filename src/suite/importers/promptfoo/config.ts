import path from "node:path";
import * as z from "zod";
import { kindOf } from "../../../checks/table";
import { child, fieldsOf, known, locationOf, readEntry } from "../entry";
import { type ImportedSuite, type ImportOptions, importedSuite } from "../imported";
import { Notices } from "../notices";
import { followed } from "./files";
import { promptOf } from "./prompts";
import { embedderProvider, envSchema, judgeProvider, taskProvider } from "./providers";
import { rowsOf } from "./tests";

const configSchema = z.object({
  $schema: known,
  description: known,
  tags: known,
  metadata: known,
  prompts: known,
  providers: known,
  targets: known,
  tests: known,
  defaultTest: known,
  assertionTemplates: known,
  env: known,
  evaluateOptions: known,
  commandLineOptions: known,
});

const runSchema = z.object({ maxConcurrency: z.int().positive().optional() });

export async function importPromptfoo(file: string, options: ImportOptions): Promise<ImportedSuite> {
  const notices = new Notices(file);
  const reading = { folder: path.dirname(file), notices };
  const root = await readEntry(file);
  const { targets } = fieldsOf(root, configSchema, notices);
  const [prompts, tests] = [child(root, "prompts"), child(root, "tests")];
  const defaultTest = await followed(child(root, "defaultTest"), reading.folder);
  const env = fieldsOf(child(root, "env"), envSchema, notices);
  const { maxConcurrency } = {
    ...fieldsOf(child(root, "evaluateOptions"), runSchema, notices),
    ...fieldsOf(child(root, "commandLineOptions"), runSchema, notices),
  };

  const prompt = await promptOf(prompts, reading);
  const task = await taskProvider(child(root, targets ? "targets" : "providers"), env, reading, options);
  const rows = await rowsOf(tests, defaultTest, reading);
  const judged = rows.some(({ grading }) => grading?.checks.some(({ type }) => kindOf(type).judgeCalls));
  const judge = judged ? await judgeProvider(child(defaultTest, "options", "provider"), env, reading) : undefined;
  const embeds = rows.some(({ grading }) => grading?.checks.some(({ type }) => kindOf(type).embeds));
  const embedder = embeds ? await embedderProvider(child(defaultTest, "options", "provider"), env, reading) : undefined;
  return importedSuite({
    file,
    draft: {
      // In Nunjucks `{name}` is text.
      template: "nunjucks",
      ...prompt,
      model: task?.model,
      schema: task?.schema,
      judge: judge?.model,
      embedder: embedder?.model,
      concurrency: maxConcurrency,
    },
    places: {
      prompt: locationOf(prompts),
      data: locationOf(tests),
      checks: locationOf(tests),
      model: task?.location,
      schema: task?.location,
      judge: judge?.location,
      embedder: embedder?.location,
    },
    rows,
    sparse: true,
    notices,
  });
}
