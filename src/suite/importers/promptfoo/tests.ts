import * as z from "zod";
import { asText, isObject, type JsonObject } from "../../../base/json";
import { Problem } from "../../../base/problem";
import type { CaseSteps, Row } from "../../../cases/case";
import { transformIn } from "../../../checks/custom/transform";
import { anyValue, child, fieldsOf, type ImportNode, itemsOf, locationOf, nodeOf } from "../entry";
import { answerIn, present } from "../values";
import { type Assertion, type AssertionContext, assertionsIn } from "./assertions";
import type { ImportContext } from "./files";
import { isAmong } from "./selection";
import { combinationsOf, type Vars, varsIn } from "./vars";

/** The checks whose threshold is the most that is allowed. */
const LIMITS_AMOUNT = /(?:levenshtein|cost|latency)$/;
const READS_VARIABLE = /(?<=\{\{\s*|vars\W{1,3})\w+/g;

const names = z.array(z.string()).optional();
const text = z.string().optional();

const testSchema = z.object({
  description: anyValue,
  metadata: anyValue,
  vars: anyValue,
  assert: anyValue,
  threshold: z.number().optional(),
  options: anyValue,
  prompts: names,
  providers: names,
  assertScoringFunction: z.string().startsWith("file://", "It must name a file, as file://PATH.").optional(),
});

const optionsSchema = z.object({
  disableVarExpansion: z.boolean().optional(),
  disableDefaultAsserts: z.boolean().optional(),
  transform: text,
  postprocess: text,
  transformVars: text,
  prefix: text,
  suffix: text,
  storeOutputAs: text,
  rubricPrompt: anyValue,
});
/** Only the default test can name the judge, since a run has one. */
const defaultOptionsSchema = optionsSchema.extend({ provider: anyValue });

interface Test extends z.infer<typeof optionsSchema> {
  vars: Vars;
  /** The list of its assertions, which are read for each test that has a judge's prompt of its own. */
  assert: ImportNode;
  assertScoringFunction?: string;
  /** Whether it asks for a score, even by assertions that Burnish cannot run. */
  isScored: boolean;
  threshold?: number;
  prompts?: string[];
  providers?: string[];
  conversationId?: string;
}

/** What tests need to know of the prompt and the provider that they run on. */
export interface TestContext extends AssertionContext {
  promptNames: readonly string[];
  promptText: string;
  providerNames: readonly (string | undefined)[];
}

/** A row for each test and each combination of its list variables, with `defaultTest` supplying defaults. */
export async function rowsOf(
  tests: readonly ImportNode[],
  defaultTest: ImportNode,
  context: TestContext,
): Promise<Row[]> {
  const base = await testOf(defaultTest, defaultOptionsSchema, context);
  const judgedBy = (test: ImportNode): AssertionContext => ({
    ...context,
    rubricPrompt: [test, defaultTest].map((each) => child(each, "options", "rubricPrompt")).find(({ value }) => value),
  });
  let usual: Assertion[] | undefined;
  const rows: Row[] = [];
  const stored: string[] = [];
  for (const node of tests) {
    const own = await testOf(node, optionsSchema, context);
    const test = { ...base, ...own };
    const location = locationOf(node);
    if (!isAmong(test.prompts, context.promptNames) || !isAmong(test.providers, context.providerNames)) {
      context.notices.add(location, "This test is for another prompt or provider than the one that runs.");
      continue;
    }
    const inherits = !test.disableDefaultAsserts;
    if (!own.rubricPrompt) usual ??= await assertionsIn(base.assert, judgedBy(defaultTest));
    const inherited = (!own.rubricPrompt && usual) || (await assertionsIn(base.assert, judgedBy(node)));
    const assertions = [...(inherits ? inherited : []), ...(await assertionsIn(own.assert, judgedBy(node)))];
    const unscored = !own.isScored && !(inherits && base.isScored);
    if (unscored) context.notices.add(location, "This case has no assertion, so it gets an output and no score.");
    const { prefix, suffix, storeOutputAs, conversationId, threshold, transform = test.postprocess } = test;
    const steps: CaseSteps = present({ prefix, suffix, storeOutputAs, conversationId, transform });
    const asserted = asText([child(defaultTest, "assert").value ?? "", child(node, "assert").value ?? ""]);
    for (const name of stored.filter((each) => asserted.match(READS_VARIABLE)?.includes(each)))
      context.notices.add(location, `An assertion does not get the stored output "${name}": only the prompt does.`);
    if (storeOutputAs) stored.push(storeOutputAs);
    const vars = await transformed(new Map([...base.vars, ...own.vars]), test.transformVars, node, context);
    for (const values of await combinationsOf(vars, !test.disableVarExpansion, context)) {
      const made = assertions.map((assertion) => assertion(values));
      const source = test.assertScoringFunction;
      const scoring = source && { source, metrics: made.flatMap(({ name, isNamed }) => (isNamed ? name : [])) };
      // A scoring function needs each score as it is, which a threshold would turn into 1 or 0.
      const checks = made.map(({ isNamed, ...check }) =>
        scoring && !LIMITS_AMOUNT.test(check.type) ? { ...check, threshold: undefined } : check,
      );
      const grading = {
        checks,
        threshold,
        ...(unscored ? { unscored } : scoring && { scoring }),
        ...(Object.keys(steps).length > 0 && { steps }),
      };
      rows.push({ values, expected: answerIn(checks), grading, location });
    }
  }
  return rows;
}

async function testOf(node: ImportNode, options: typeof optionsSchema, context: TestContext): Promise<Test> {
  const { threshold, prompts, providers, assertScoringFunction } = fieldsOf(node, testSchema, context.notices);
  const { value: conversation } = child(node, "metadata", "conversationId");
  const list = child(node, "assert");
  return {
    ...fieldsOf(child(node, "options"), options, context.notices),
    ...present({
      threshold,
      prompts,
      providers,
      assertScoringFunction,
      conversationId: conversation === undefined ? undefined : asText(conversation),
    }),
    vars: await varsIn(child(node, "vars")),
    assert: list,
    isScored: itemsOf(list).length > 0,
  };
}

/** `transformVars` sees the variables as they are written, and what it returns is added to them. */
async function transformed(
  vars: Vars,
  transform: string | undefined,
  test: ImportNode,
  { code }: ImportContext,
): Promise<Vars> {
  if (transform === undefined) return vars;
  const location = locationOf(test);
  const written: JsonObject = Object.fromEntries([...vars].map(([name, { value = null }]) => [name, value]));
  const source = transform.startsWith("file://") ? transformIn(transform)[1] : `const vars = output; ${transform}`;
  const made = await code.run('"transformVars"', location, (runner) =>
    runner.call(source, [written, { prompt: {}, uuid: crypto.randomUUID() }]),
  );
  if (made === undefined) return vars;
  if (!isObject(made)) throw new Problem('"transformVars" must return an object of variables.', location);
  const changed = Object.keys(made).filter((name) => made[name] !== written[name]);
  const node = nodeOf(made, () => location);
  return new Map([...vars, ...changed.map((name) => [name, child(node, name)] as const)]);
}
