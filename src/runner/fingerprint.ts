import { digest } from "../base/digest";
import { Problem } from "../base/problem";
import { requestDigest } from "../providers/provider";
import type { Started } from "../runs/events";
import { furtherSettings, SEARCH_KEYS } from "../suite/schema/further-settings";
import type { Suite } from "../suite/suite";
import type { ResolvedModels } from "./models";

/**
 * Digests of all that decides a run's course, each under the name that a user would give it. Journals store them, so the
 * recipes of the first five must never change. Every suite key that those five do not cover gets a digest of its own.
 */
export function fingerprintOf(
  { parts, program, cases, splits, checks, settings, rulings }: Suite,
  models: ResolvedModels,
): Started["fingerprint"] {
  return {
    // A rendered question covers what the texts alone do not: roles, partials and the schema.
    prompt: digest([
      parts.map(({ name, text, keep }) => [name, text, keep]),
      cases.slice(0, 1).map((each) => requestDigest("task", program.request({}, each))),
    ]),
    data: digest([cases.map(({ values, input, expected }) => [values, input, expected]), splits]),
    checks: digest([
      // A time limit may be raised, since that is the fix for a run that the limit stopped.
      settings.checks?.map(({ timeoutSeconds, ...check }) => check),
      [settings.align?.costs, settings.evaluator?.unbounded, settings.rules, settings.flavours, settings.robustness],
      cases.flatMap(({ id, grading }) => (grading ? [[id, grading]] : [])),
      checks.map((check) => "value" in check && cases[0] && check.options?.aligned?.messagesFor("", cases[0])),
    ]),
    models: digest(models.traits),
    "search's settings": digest([Object.fromEntries(SEARCH_KEYS.map((key) => [key, settings[key]])), settings.repeats]),
    ...(rulings && { rulings: digest(rulings) }),
    ...Object.fromEntries(furtherSettings(settings).map(([key, value]) => [`setting "${key}"`, digest(value)])),
  };
}

export function refuseIfChanged(started: Started, suite: Suite, models: ResolvedModels): void {
  const now = fingerprintOf(suite, models);
  const changed = Object.keys({ ...started.fingerprint, ...now }).filter(
    (what) => started.fingerprint[what] !== now[what],
  );
  if (changed.length === 0) return;
  throw new Problem(
    `The ${changed.join(" and the ")} changed after run ${started.run} began, and resuming would mix two runs. Undo the change, or start a new run: the cache keeps the calls that still apply.`,
    { file: suite.file },
  );
}
