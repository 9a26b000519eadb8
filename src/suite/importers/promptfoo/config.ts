import path from "node:path";
import * as z from "zod";
import { kindOf } from "../../../checks/table";
import { anyValue, child, fieldsOf, locationOf, readNode } from "../entry";
import { type ImportedSuite, type ImportOptions, importedSuite } from "../imported";
import { ImportNotices } from "../notices";
import { followed } from "./files";
import { promptOf } from "./prompts";
import { embedderProvider, envSchema, judgeProvider, taskProvider } from "./providers";
import { rowsOf } from "./tests";

const configSchema = z.object({
  $schema: anyValue,
  description: anyValue,
  tags: anyValue,
  metadata: anyValue,
  prompts: anyValue,
  providers: anyValue,
  targets: anyValue,
  tests: anyValue,
  defaultTest: anyValue,
  assertionTemplates: anyValue,
  env: anyValue,
  evaluateOptions: anyValue,
  commandLineOptions: anyValue,
});

const runSchema = z.object({ maxConcurrency: z.int().positive().optional() });

export async function importPromptfoo(file: string, options: ImportOptions): Promise<ImportedSuite> {
  const notices = new ImportNotices(file);
  const context = { folder: path.dirname(file), notices };
  const root = await readNode(file);
  const { targets } = fieldsOf(root, configSchema, notices);
  const [prompts, tests] = [child(root, "prompts"), child(root, "tests")];
  const defaultTest = await followed(child(root, "defaultTest"), context.folder);
  const env = fieldsOf(child(root, "env"), envSchema, notices);
  const { maxConcurrency } = {
    ...fieldsOf(child(root, "evaluateOptions"), runSchema, notices),
    ...fieldsOf(child(root, "commandLineOptions"), runSchema, notices),
  };

  const prompt = await promptOf(prompts, context);
  const task = await taskProvider(child(root, targets ? "targets" : "providers"), env, context, options);
  const rows = await rowsOf(tests, defaultTest, context);
  const judged = rows.some(({ grading }) => grading?.checks.some(({ type }) => kindOf(type).judgeCalls));
  const judge = judged ? await judgeProvider(child(defaultTest, "options", "provider"), env, context) : undefined;
  const embeds = rows.some(({ grading }) => grading?.checks.some(({ type }) => kindOf(type).embeds));
  const embedder = embeds ? await embedderProvider(child(defaultTest, "options", "provider"), env, context) : undefined;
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
