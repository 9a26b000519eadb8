import * as z from "zod";
import { isObject } from "../../../base/json";
import type { Row } from "../../../cases/case";
import { readRows } from "../../../cases/read-rows";
import { child, type Entry, entryOf, fieldsOf, itemsOf, known, locationOf, readEntry, valueAt } from "../entry";
import { answerIn } from "../values";
import { type Assertion, assertionsIn } from "./assertions";
import { followed, type Reading, requiredFiles, STRUCTURED, whyUnread } from "./files";
import { testOfRow } from "./table-tests";
import { combinationsOf, type Vars, varsIn } from "./vars";

const testSchema = z.object({
  description: known,
  metadata: known,
  vars: known,
  assert: known,
  threshold: z.number().optional(),
  options: known,
});

const optionsSchema = z.object({
  disableVarExpansion: z.boolean().optional(),
  disableDefaultAsserts: z.boolean().optional(),
});
/** Only the default test can name the judge, since a run has one. */
const defaultOptionsSchema = optionsSchema.extend({ provider: known });

interface Test extends z.infer<typeof optionsSchema> {
  vars: Vars;
  assertions: Assertion[];
  threshold: number | undefined;
}

/** A row for each test and each combination of its list variables, with `defaultTest` supplying defaults. */
export async function rowsOf(tests: Entry, defaultTest: Entry, reading: Reading): Promise<Row[]> {
  const base = await testOf(defaultTest, defaultOptionsSchema, reading);
  const rows: Row[] = [];
  for (const entry of await testEntries(tests, reading)) {
    const own = await testOf(entry, optionsSchema, reading);
    const { disableVarExpansion, disableDefaultAsserts } = { ...base, ...own };
    const assertions = [...(disableDefaultAsserts ? [] : base.assertions), ...own.assertions];
    const threshold = own.threshold ?? base.threshold;
    for (const values of await combinationsOf(new Map([...base.vars, ...own.vars]), !disableVarExpansion, reading)) {
      const checks = assertions.map((assertion) => assertion(values));
      rows.push({ values, expected: answerIn(checks), grading: { checks, threshold }, location: locationOf(entry) });
    }
  }
  return rows;
}

async function testOf(entry: Entry, options: typeof optionsSchema, reading: Reading): Promise<Test> {
  const { threshold } = fieldsOf(entry, testSchema, reading.notices);
  return {
    ...fieldsOf(child(entry, "options"), options, reading.notices),
    vars: await varsIn(child(entry, "vars")),
    assertions: await assertionsIn(child(entry, "assert"), reading),
    threshold,
  };
}

async function testEntries(tests: Entry, reading: Reading): Promise<Entry[]> {
  const lists: Entry[][] = [];
  for (const item of itemsOf(tests)) {
    const source = isObject(item.value) ? valueAt(item.value, ["path"]) : item.value;
    lists.push(
      typeof source === "string" ? await testsAt(source, item, reading) : itemsOf(await followed(item, reading.folder)),
    );
  }
  return lists.flat();
}

async function testsAt(reference: string, entry: Entry, { folder, notices }: Reading): Promise<Entry[]> {
  const why = whyUnread(reference);
  if (why) {
    notices.add(locationOf(entry), `The tests of this source are left out: ${why}.`);
    return [];
  }
  const [, name = reference, sheet] = /^(.*\.xlsx)#(.+)$/i.exec(reference) ?? [];
  const lists: Entry[][] = [];
  for (const file of await requiredFiles(name, entry, folder)) {
    if (STRUCTURED.test(file)) lists.push(itemsOf(await readEntry(file)));
    else lists.push((await readRows(file, { sheet })).map(/\.jsonl$/i.test(file) ? testOfLine : testOfRow));
  }
  return lists.flat();
}

function testOfLine({ values, location }: Row): Entry {
  return entryOf(values, () => location);
}
