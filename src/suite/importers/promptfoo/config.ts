import path from "node:path";
import * as z from "zod";
import { Problem } from "../../../base/problem";
import { kindOf } from "../../../checks/table";
import { anyValue, child, fieldsOf, type ImportNode, locationOf, nodeOf, readNode } from "../entry";
import { type ImportedSuite, type ImportOptions, importedSuite } from "../imported";
import { ImportNotices } from "../notices";
import { isChained } from "./chains";
import { ConfigCode, functionAt, ImportCode, isScript, permissionIn } from "./code";
import { followed, type ImportContext } from "./files";
import { filtersIn, withMadePrompts } from "./made-prompts";
import { importedCall } from "./program";
import { promptOf } from "./prompts";
import { embedderProvider, envSchema, judgeProvider, taskProvider } from "./providers";
import { testsOf } from "./test-sources";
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
  scenarios: anyValue,
  extensions: anyValue,
  nunjucksFilters: anyValue,
  defaultTest: anyValue,
  assertionTemplates: anyValue,
  env: anyValue,
  evaluateOptions: anyValue,
  commandLineOptions: anyValue,
});

const runSchema = z.object({ maxConcurrency: z.int().positive().optional() });

export async function importPromptfoo(file: string, options: ImportOptions): Promise<ImportedSuite> {
  const folder = path.dirname(file);
  const allowed = options.code && new ConfigCode(folder, options.code);
  const context = { file, folder, notices: new ImportNotices(file), code: new ImportCode(allowed) };
  try {
    const root = await rootOf(context);
    if (root) return await suiteOf(root, context, options);
    // Nothing is known of a config that is code until it runs.
    const draft = { prompt: path.basename(file) };
    return importedSuite({ file, draft, places: {}, rows: [], notices: context.notices, awaits: permissionIn(folder) });
  } finally {
    allowed?.close();
  }
}

async function rootOf({ file, code }: ImportContext): Promise<ImportNode | undefined> {
  if (!isScript(file)) return readNode(file);
  const config = await code.run("The config", { file }, (runner) => runner.call(functionAt(file), []));
  return config === undefined ? undefined : nodeOf(config, () => ({ file }));
}

async function suiteOf(root: ImportNode, context: ImportContext, options: ImportOptions): Promise<ImportedSuite> {
  const { file, folder, notices, code } = context;
  const { targets } = fieldsOf(root, configSchema, notices);
  const env = fieldsOf(child(root, "env"), envSchema, notices);
  const { maxConcurrency } = {
    ...fieldsOf(child(root, "evaluateOptions"), runSchema, notices),
    ...fieldsOf(child(root, "commandLineOptions"), runSchema, notices),
  };

  const provider = await taskProvider(child(root, targets ? "targets" : "providers"), env, context, options);
  const written = await promptOf(child(root, "prompts"), provider.prompts, context);
  const task = await provider.read(written.config);
  const { tests, defaultTest } = await testsOf(root, await followed(child(root, "defaultTest"), folder), context);
  const listed = await rowsOf(tests, defaultTest, {
    ...context,
    tools: task.call.tools,
    promptNames: written.names,
    promptText: written.text,
    providerNames: [provider.id, provider.label],
  });

  const filters = filtersIn(child(root, "nunjucksFilters"));
  const isMade =
    written.maker !== undefined ||
    Object.keys(filters).some((name) => new RegExp(`\\|\\s*${name}\\b`).test(written.text));
  const chained = isChained(listed, written.text);
  if (isMade && chained)
    throw new Problem("A prompt that code makes cannot use earlier outputs. Write it as a template.", written.location);
  const rows = isMade ? await withMadePrompts(listed, written, provider, filters, context) : listed;
  const prompt = { ...written, isOpaque: written.isOpaque || isMade || chained };

  const uses = (need: "judgeCalls" | "embeds"): boolean =>
    rows.some(({ grading }) => grading?.checks.some(({ type }) => kindOf(type)[need]));
  const graders = child(defaultTest, "options", "provider");
  const judge = uses("judgeCalls") ? await judgeProvider(graders, env, context) : undefined;
  const embedder = uses("embeds") ? await embedderProvider(graders, env, context) : undefined;
  const evalOnly = [
    rows.every(({ grading }) => grading?.unscored) && "The config has no assertion to score a prompt by.",
    isMade && "Code makes the config's prompt.",
    chained && "The config's cases build on each other's outputs.",
    prompt.isOpaque && "The config's prompt spells its messages inside one template.",
  ].find((reason) => reason !== false && reason !== undefined);
  return importedSuite({
    file,
    draft: {
      // In Nunjucks `{name}` is text.
      template: "nunjucks",
      ...prompt.place,
      model: task.model,
      schema: task.call.format?.schema,
      judge: judge?.model,
      embedder: embedder?.model,
      concurrency: maxConcurrency,
    },
    places: {
      prompt: locationOf(child(root, "prompts")),
      data: locationOf(child(root, "tests")),
      checks: locationOf(child(root, "tests")),
      model: task.location,
      schema: task.location,
      judge: judge?.location,
      embedder: embedder?.location,
    },
    rows,
    sparse: true,
    notices,
    call: importedCall({ prompt, settings: task.call, rows, folder }),
    evalOnly,
    awaits: code.isAwaited ? permissionIn(folder) : undefined,
  });
}
