import * as z from "zod";
import { isObject, type Json, type JsonObject } from "../../../base/json";
import { Problem } from "../../../base/problem";
import type { Row } from "../../../cases/case";
import { readRows } from "../../../cases/read-rows";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, nodeOf, readNode, valueAt } from "../entry";
import { functionAt, isScript } from "./code";
import { followed, followedItems, type ImportContext, requiredFiles, STRUCTURED, whyUnread } from "./files";
import { hooksOf } from "./hooks";
import { testOfRow } from "./table-tests";

/** Where a config's tests come from: the config, files, code, scenarios and extensions. */

const scenarioSchema = z.object({ description: anyValue, config: anyValue, tests: anyValue });

const objectAt = (node: ImportNode, key?: string): JsonObject => {
  const { value } = key === undefined ? node : child(node, key);
  return isObject(value) ? value : {};
};
const valuesOf = (nodes: readonly ImportNode[]): Json[] => nodes.map(({ value = null }) => value);

export async function testsOf(
  root: ImportNode,
  defaultTest: ImportNode,
  context: ImportContext,
): Promise<{ tests: ImportNode[]; defaultTest: ImportNode }> {
  const list = child(root, "tests");
  const scenarios = await scenarioTests(child(root, "scenarios"), context);
  // With no tests, the default test runs by itself.
  const alone = itemsOf(list).length + scenarios.length === 0 ? [{ ...list, value: {} }] : [];
  const tests = [...alone, ...(await testEntries(list, context)), ...scenarios];
  const hooks = hooksOf(root, context);
  if (!hooks.any) return { tests, defaultTest };

  const { description = null, prompts = [], providers = [] } = objectAt(root);
  const filledIn = (test: Json | undefined): Json => ({ vars: {}, assert: [], ...(isObject(test) && test) });
  const given = {
    description,
    prompts,
    providers,
    tests: valuesOf(tests).map(filledIn),
    defaultTest: filledIn(defaultTest.value),
  };
  const suite = await hooks.run("beforeAll", "suite", given, list);
  if (JSON.stringify(child(suite, "prompts").value) !== JSON.stringify(prompts))
    context.notices.add(locationOf(child(root, "extensions")), "An extension's change to the prompts is not used.");
  const defaults = child(suite, "defaultTest");
  const changed: ImportNode[] = [];
  for (const [at, test] of itemsOf(child(suite, "tests")).entries()) {
    const vars = child(test, "vars").value;
    const whole = {
      assert: [],
      ...objectAt(test),
      vars: isObject(vars) || !vars ? { ...objectAt(defaults, "vars"), ...objectAt(test, "vars") } : vars,
    };
    changed.push(await hooks.run("beforeEach", "test", whole, tests[at] ?? list));
  }
  return { tests: changed, defaultTest: defaults };
}

/** Each of a scenario's tests with each item of its `config`. A scenario is a conversation of its own. */
async function scenarioTests(scenarios: ImportNode, context: ImportContext): Promise<ImportNode[]> {
  const made: ImportNode[] = [];
  for (const [at, scenario] of (await followedItems(scenarios, context.folder)).entries()) {
    const { tests: listed } = fieldsOf(scenario, scenarioSchema, context.notices);
    const tests = listed ? await testEntries(child(scenario, "tests"), context) : [{ ...scenario, value: {} }];
    for (const shared of await followedItems(child(scenario, "config"), context.folder)) {
      for (const test of tests) {
        const fromFile = [shared, test].find((each) => !isObject(child(each, "vars").value ?? {}));
        if (fromFile)
          throw new Problem('In a scenario, "vars" must be a map of names and values.', locationOf(fromFile));
        const merged = {
          ...objectAt(shared),
          ...objectAt(test),
          vars: { ...objectAt(shared, "vars"), ...objectAt(test, "vars") },
          options: objectAt(test, "options"),
          assert: [shared, test].flatMap((each) => valuesOf(itemsOf(child(each, "assert")))),
          metadata: {
            conversationId: `scenario ${at + 1}`,
            ...objectAt(shared, "metadata"),
            ...objectAt(test, "metadata"),
          },
        };
        made.push({ ...test, value: merged });
      }
    }
  }
  return made;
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

async function testsAt(reference: string, node: ImportNode, context: ImportContext): Promise<ImportNode[]> {
  const { folder, notices } = context;
  if (isScript(reference)) return generated(reference, node, context);
  const why = whyUnread(reference);
  if (why) {
    notices.add(locationOf(node), `The tests of this source are left out: ${why}.`);
    return [];
  }
  const [, name = reference, sheet] = /^(.*\.xlsx)#(.+)$/i.exec(reference) ?? [];
  const lists: ImportNode[][] = [];
  for (const file of await requiredFiles(name, node, folder)) {
    if (isScript(file)) lists.push(await generated(file, node, context));
    else if (STRUCTURED.test(file)) lists.push(itemsOf(await readNode(file)));
    else lists.push((await readRows(file, { sheet })).map(/\.jsonl$/i.test(file) ? testOfLine : testOfRow));
  }
  return lists.flat();
}

async function generated(reference: string, node: ImportNode, { code, folder }: ImportContext): Promise<ImportNode[]> {
  const location = locationOf(node);
  const { value: config } = await followed(child(node, "config"), folder);
  const tests = await code.run(reference, location, (runner) =>
    runner.call(functionAt(reference, "generate_tests"), config === undefined ? [] : [config]),
  );
  if (tests === undefined) return [];
  if (!Array.isArray(tests)) throw new Problem(`${reference} must give a list of tests.`, location);
  return itemsOf(nodeOf(tests, () => location));
}

function testOfLine({ values, location }: Row): ImportNode {
  return nodeOf(values, () => location);
}
