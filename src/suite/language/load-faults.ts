import path from "node:path";
import { isObject, type JsonObject } from "../../base/json";
import { closeMatch, type Location, Problem, unlessBroken } from "../../base/problem";
import type { KeyPath } from "../../base/yaml/value";
import { NoCases } from "../../cases/read-rows";
import { casesOf, readData } from "../cases/data";
import { checksOf } from "../checks";
import { asCaseCheck, validateCheck } from "../checks/validate";
import { loadOpened } from "../load";
import { dataFilesOf } from "../places";
import type { SettingFault } from "../schema/errors";
import { checkSettings, type SuiteFile } from "../schema/parse";
import { columnsIn, hasLittleData, namesColumn } from "./columns";
import type { OpenSuite } from "./files";

/**
 * A run stops at a suite's first fault. To find them all with the run's own code, each fault is patched in a copy of
 * the settings, which is then loaded again.
 */

const MOST_FAULTS = 20;
/** It is valid in any suite. In the place of a broken check, it keeps the others at their indexes. */
const HARMLESS_CHECK = { type: "is-json" };
const ESSENTIAL = ["prompt", "data"];

/** The faults that loading would meet. Those at the key paths in `known` have been reported already. */
export async function loadFaults(
  open: OpenSuite,
  written: JsonObject,
  known: readonly KeyPath[],
): Promise<SettingFault[]> {
  const copy = new PatchedSuite(open.file, structuredClone(written));
  for (const at of known) copy.leaveOut(at);
  const first = copy.parsed();
  if (!first || !(await hasLittleData(first))) return [];

  const faults: SettingFault[] = [];
  const loaders = [(suite: SuiteFile) => loadOpened(suite, open), (suite: SuiteFile) => loadChecks(suite, open)];
  for (
    let suite: SuiteFile | undefined = first;
    suite && loaders[0] && faults.length < MOST_FAULTS;
    suite = copy.parsed()
  ) {
    const problem = await loaders[0](suite).then(() => undefined, asProblem);
    if (!problem) break;
    const at = copy.keyOf(problem.location);
    if (at && !ESSENTIAL.includes(String(at[0])) && at[0] !== undefined && copy.has(at)) {
      faults.push({ path: at, on: "value", message: problem.reason, meant: await copy.patch(at, suite) });
      continue;
    }
    // Nothing can stand in for the prompt or the cases. Once a key is left out or guessed, their faults may only follow from that.
    if (
      !copy.isGuessed &&
      faults.every(({ path: [section] }) => !ESSENTIAL.includes(String(section))) &&
      !(problem instanceof NoCases)
    )
      faults.push(essentialFault(problem, at, suite));
    loaders.shift();
  }
  return faults;
}

function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  throw error;
}

/** A fault in another file is marked on the key that leads to it, with its own place in the message. */
function essentialFault({ reason, location }: Problem, at: KeyPath | undefined, suite: SuiteFile): SettingFault {
  if (at || !location) return { path: at ?? ["prompt"], on: "value", message: reason };
  const { message } = new Problem(reason, { ...location, file: path.basename(location.file) });
  return { path: [dataFilesOf(suite).includes(location.file) ? "data" : "prompt"], on: "value", message };
}

/** The checks alone, for a suite whose prompt or cases cannot be loaded. */
async function loadChecks(suite: SuiteFile, { trusted = true }: OpenSuite): Promise<void> {
  const environment = { folder: path.dirname(suite.file), repeats: suite.settings.repeats.count, trusted };
  const data = await readData(suite).catch(unlessBroken);
  if (data) return void checksOf(suite, { ...environment, cases: casesOf(data, []), columns: data.columns });
  for (const [at, check] of suite.settings.checks?.entries() ?? []) {
    const error = validateCheck(asCaseCheck(check, ""), environment);
    if (error) throw new Problem(`${check.type}: ${error}`, suite.at("checks", at));
  }
}

class PatchedSuite {
  isGuessed = false;
  private readonly keys = new WeakMap<Location, KeyPath>();

  constructor(
    private readonly file: string,
    private readonly values: JsonObject,
  ) {}

  parsed(): SuiteFile | undefined {
    const { settings } = checkSettings(this.values);
    const at = (...steps: PropertyKey[]): Location => {
      const location = { file: this.file };
      this.keys.set(
        location,
        steps.map((step) => (typeof step === "number" ? step : String(step))),
      );
      return location;
    };
    return settings && { file: this.file, settings, at };
  }

  keyOf(location: Location | undefined): KeyPath | undefined {
    return location && this.keys.get(location);
  }

  has([section, index]: KeyPath): boolean {
    const value = this.values[String(section)];
    return value !== undefined && !(Array.isArray(value) && value[Number(index)] === HARMLESS_CHECK);
  }

  /** Puts a real column in the place of an unknown one, and leaves out anything else. Returns the column if it was likely meant. */
  async patch(at: KeyPath, suite: SuiteFile): Promise<string | undefined> {
    const [section = "", key] = at.map(String);
    const holder = key === undefined ? this.values : this.values[section];
    const named = isObject(holder) ? holder[key ?? section] : undefined;
    const columns = namesColumn(at) ? await columnsIn(suite) : [];
    if (!isObject(holder) || typeof named !== "string" || columns.length === 0 || columns.includes(named))
      return void this.leaveOut(at);
    const meant = closeMatch(named, columns);
    holder[key ?? section] = meant ?? columns.at(section === "expected" ? -1 : 0) ?? named;
    this.isGuessed ||= meant === undefined;
    return meant;
  }

  leaveOut([section, index]: KeyPath): void {
    const value = this.values[String(section)];
    const isCheck = section === "checks" && Array.isArray(value) && typeof index === "number";
    if (isCheck) value[index] = HARMLESS_CHECK;
    else if (!ESSENTIAL.includes(String(section))) delete this.values[String(section)];
    this.isGuessed ||= !isCheck;
  }
}
