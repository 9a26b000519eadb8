import * as z from "zod";
import { isObject } from "../../../base/json";
import type { Row } from "../../../cases/case";
import { readRows } from "../../../cases/read-rows";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, nodeOf, readNode, valueAt } from "../entry";
import { answerIn } from "../values";
import { type Assertion, assertionsIn } from "./assertions";
import { followed, type ImportContext, requiredFiles, STRUCTURED, whyUnread } from "./files";
import { testOfRow } from "./table-tests";
import { combinationsOf, type Vars, varsIn } from "./vars";

const testSchema = z.object({
  description: anyValue,
  metadata: anyValue,
  vars: anyValue,
  assert: anyValue,
  threshold: z.number().optional(),
  options: anyValue,
});

const optionsSchema = z.object({
  disableVarExpansion: z.boolean().optional(),
  disableDefaultAsserts: z.boolean().optional(),
});
/** Only the default test can name the judge, since a run has one. */
const defaultOptionsSchema = optionsSchema.extend({ provider: anyValue });

interface Test extends z.infer<typeof optionsSchema> {
  vars: Vars;
  assertions: Assertion[];
  threshold: number | undefined;
}

/** A row for each test and each combination of its list variables, with `defaultTest` supplying defaults. */
export async function rowsOf(tests: ImportNode, defaultTest: ImportNode, context: ImportContext): Promise<Row[]> {
  const base = await testOf(defaultTest, defaultOptionsSchema, context);
  const rows: Row[] = [];
  for (const node of await testEntries(tests, context)) {
    const own = await testOf(node, optionsSchema, context);
    const { disableVarExpansion, disableDefaultAsserts } = { ...base, ...own };
    const assertions = [...(disableDefaultAsserts ? [] : base.assertions), ...own.assertions];
    const threshold = own.threshold ?? base.threshold;
    for (const values of await combinationsOf(new Map([...base.vars, ...own.vars]), !disableVarExpansion, context)) {
      const checks = assertions.map((assertion) => assertion(values));
      rows.push({ values, expected: answerIn(checks), grading: { checks, threshold }, location: locationOf(node) });
    }
  }
  return rows;
}

async function testOf(node: ImportNode, options: typeof optionsSchema, context: ImportContext): Promise<Test> {
  const { threshold } = fieldsOf(node, testSchema, context.notices);
  return {
    ...fieldsOf(child(node, "options"), options, context.notices),
    vars: await varsIn(child(node, "vars")),
    assertions: await assertionsIn(child(node, "assert"), context),
    threshold,
  };
}

async function testEntries(tests: ImportNode, context: ImportContext): Promise<ImportNode[]> {
  const lists: ImportNode[][] = [];
  for (const item of itemsOf(tests)) {
    const source = isObject(item.value) ? valueAt(item.value, ["path"]) : item.value;
    lists.push(
      typeof source === "string" ? await testsAt(source, item, context) : itemsOf(await followed(item, context.folder)),
    );
  }
  return lists.flat();
}

async function testsAt(reference: string, node: ImportNode, { folder, notices }: ImportContext): Promise<ImportNode[]> {
  const why = whyUnread(reference);
  if (why) {
    notices.add(locationOf(node), `The tests of this source are left out: ${why}.`);
    return [];
  }
  const [, name = reference, sheet] = /^(.*\.xlsx)#(.+)$/i.exec(reference) ?? [];
  const lists: ImportNode[][] = [];
  for (const file of await requiredFiles(name, node, folder)) {
    if (STRUCTURED.test(file)) lists.push(itemsOf(await readNode(file)));
    else lists.push((await readRows(file, { sheet })).map(/\.jsonl$/i.test(file) ? testOfLine : testOfRow));
  }
  return lists.flat();
}

function testOfLine({ values, location }: Row): ImportNode {
  return nodeOf(values, () => location);
}
