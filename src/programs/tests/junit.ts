import { SaxesParser } from "saxes";
import { withoutControlCodes } from "../../base/text/control-codes";

/** How one test ended. `unavailable` is a failure to reach a model, which says nothing about the prompt. */
export interface TestResult {
  state: "passed" | "failed" | "error" | "unavailable" | "skipped";
  message: string;
  /** What the test printed, where the report has that. */
  printed: string;
  ms: number;
}

export interface TestReport {
  /** By the test's name. */
  tests: Map<string, TestResult>;
  /** What kept tests from running: a file that cannot be loaded, or a hook that threw. */
  broken: string[];
}

/** A `<testcase>`, with its child elements. */
interface Entry {
  group: string;
  name: string;
  ms: number;
  children: { tag: string; attributes: Record<string, string | undefined>; text: string }[];
}

/** How the models' SDKs and the HTTP clients begin an error of the network, the key or the provider. */
const UNAVAILABLE =
  /^(?:failed on setup with ")?(?:[\w.]+\.)?(?:(?:API(?:Connection|Timeout)|RateLimit|Authentication|InternalServer|Overloaded|ServiceUnavailable|OpenAI|Connect(?:ion(?:Refused|Reset)?)?|AI_(?:Retry|LoadAPIKey))Error\b|URLError: <urlopen|(?:\w*Error: )?(?:fetch failed|Connection error\.|Missing credentials|(?:401|429|50[0234]|529) [A-Z{]))/;

/** Reads a JUnit report. Throws if it is not well-formed XML. */
export function readJUnit(xml: string): TestReport {
  const entries = entriesIn(xml);
  const skipped = entries.filter((entry) => has(entry, "skipped"));
  const report: TestReport = { tests: new Map(), broken: [] };
  const seen = new Map<string, number>();
  for (const entry of entries) {
    const name = [entry.group, entry.name].filter(Boolean).join("::");
    const result = resultOf(entry);
    if (isNoTest(entry, skipped)) {
      const [fault] = faultsOf(entry);
      report.broken.push(
        `${entry.name}: ${
          fault?.text
            .match(/^E {3}.*/gm)
            ?.join("\n")
            .replace(/^E +/gm, "") ?? result.message
        }`,
      );
      continue;
    }
    // pytest lists a failed test again if its teardown fails too.
    if (seen.has(name) && result.message.startsWith("failed on teardown")) continue;
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    report.tests.set(count === 1 ? name : `${name} (${count})`, result);
  }
  return report;
}

function entriesIn(xml: string): Entry[] {
  const parser = new SaxesParser();
  const entries: Entry[] = [];
  const open: string[] = [];
  const collect = (text: string): void => {
    const child = open.at(-2) === "testcase" ? entries.at(-1)?.children.at(-1) : undefined;
    if (child) child.text += text;
  };
  parser.on("opentag", ({ name: tag, attributes }) => {
    const { classname = "", name = "", time } = attributes;
    if (tag === "testcase")
      entries.push({ group: classname, name, ms: Math.round(Number(time) * 1000) || 0, children: [] });
    else if (open.at(-1) === "testcase") entries.at(-1)?.children.push({ tag, attributes, text: "" });
    open.push(tag);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", collect);
  parser.on("cdata", collect);
  // Some runners leave colours in their messages, which XML does not allow.
  parser.write(withoutControlCodes(xml).trim()).close();
  return entries;
}

const has = ({ children }: Entry, tag: string): boolean => children.some((child) => child.tag === tag);

const faultsOf = ({ children }: Entry): Entry["children"] =>
  children.filter(({ tag }) => tag === "failure" || tag === "error");

/** pytest lists a file that it cannot collect as a test. So does Vitest, and also a `describe` whose hook threw. */
function isNoTest(entry: Entry, skipped: readonly Entry[]): boolean {
  const [fault] = faultsOf(entry);
  if (!fault) return false;
  return (
    fault.attributes.message === "collection failure" ||
    (entry.name === entry.group && /\.[cm]?[jt]sx?$/.test(entry.name)) ||
    skipped.some(({ group, name }) => group === entry.group && name.startsWith(`${entry.name} > `))
  );
}

function resultOf(entry: Entry): TestResult {
  const faults = faultsOf(entry);
  const isUnavailable = faults.some(({ attributes: { type = "", message = "" }, text }) =>
    [type, message || text.trim()].some((each) => UNAVAILABLE.test(each)),
  );
  const fine = has(entry, "skipped") ? "skipped" : "passed";
  const faulty = isUnavailable ? "unavailable" : has(entry, "failure") ? "failed" : "error";
  return {
    state: faults.length === 0 ? fine : faulty,
    message: faults.map(messageOf).join("\n"),
    printed: entry.children.find(({ tag }) => tag === "system-out")?.text.trim() ?? "",
    ms: entry.ms,
  };
}

/**
 * A pytest traceback quotes the test's source, which may list the other tests' cases, held-out ones too. So only its
 * first paragraph is kept, if that has the test's arguments. Elsewhere only the stack is left out.
 */
function messageOf({ attributes: { message = "" }, text }: Entry["children"][number]): string {
  if (/^E {3}/m.test(text)) {
    const [given = ""] = /^\w+ = .*(?:\n.+)*/.exec(text) ?? [];
    return [message, given].filter(Boolean).join("\n");
  }
  const detail = text
    .replace(/^[ \t]+(?:❯|at) .*:\d+\)?$/gm, "")
    .replace(/\n{2,}/g, "\n")
    .trim();
  return detail.includes(message.trim().replace(/\n{2,}/g, "\n")) ? detail : `${message}\n${detail}`.trim();
}
