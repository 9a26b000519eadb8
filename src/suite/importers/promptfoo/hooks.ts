import * as z from "zod";
import { isObject, type Json } from "../../../base/json";
import { child, type ImportNode, itemsOf, locationOf, nodeOf, parsed, valueAt } from "../entry";
import { functionAt } from "./code";
import type { ImportContext } from "./files";

/** A config's `extensions`. Only the hooks that can change a test are run. */

const HOOKS = ["beforeAll", "beforeEach", "afterEach", "afterAll"];

export interface Hooks {
  /** Whether any extension has a hook that is run. */
  any: boolean;
  /** What the hooks of that name make of `value`, which they get and return under `key`. */
  run(hook: "beforeAll" | "beforeEach", key: "suite" | "test", value: Json, at: ImportNode): Promise<ImportNode>;
}

export function hooksOf(root: ImportNode, { code, notices }: ImportContext): Hooks {
  const extensions = itemsOf(child(root, "extensions")).map((node) => {
    const source = functionAt(parsed(node, z.string()), "get_transform");
    // A function with a hook's name gets only that hook. Any other gets them all.
    const only = HOOKS.find((hook) => source.endsWith(`:${hook}`));
    if (!only?.startsWith("before")) notices.add(locationOf(node), "The hooks afterEach and afterAll are not run.");
    return { source, only, location: locationOf(node) };
  });
  return {
    any: extensions.some(({ only }) => !only?.startsWith("after")),
    async run(hook, key, value, at) {
      let current = value;
      for (const { source, only, location } of extensions.filter(({ only = hook }) => only === hook)) {
        const given = { [key]: current };
        const args = only ? [given, { hookName: hook }] : [hook, given];
        const returned = await code.run(`The extension ${source}`, location, (runner) => runner.call(source, args));
        const changed = valueAt(returned, [key]);
        if (isObject(changed)) current = changed;
      }
      return nodeOf(current, () => locationOf(at));
    },
  };
}
