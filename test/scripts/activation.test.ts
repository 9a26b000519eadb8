import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import manifest from "../../package.json";

/** Activates the built extension on a stand-in for an editor's API, and returns the functions that it called. */
function activateOn(lm) {
  const called = [];
  const namespace = new Proxy(
    {},
    {
      get: (_, name) => (name === "textDocuments" ? [] : () => ({ dispose() {}, order: called.push(name) })),
    },
  );
  const vscode = {
    commands: namespace,
    window: namespace,
    workspace: namespace,
    languages: namespace,
    EventEmitter: class {},
    lm,
  };
  const module = { exports: {} };
  const require = (name) => (name === "vscode" ? vscode : createRequire(import.meta.url)(name));
  new Function("module", "require", readFileSync("dist/extension.js", "utf8"))(module, require);
  const context = { subscriptions: [], extension: { packageJSON: manifest } };
  module.exports.activate(context);
  for (const each of context.subscriptions) each.dispose?.();
  return called;
}

const refusing = () => {
  throw new Error("Not supported.");
};

test.each([
  ["no API for language models", undefined],
  ["no tools in that API", {}],
  ["a tool API that refuses", { registerTool: refusing }],
])("an editor with %s still gets the lenses and the views", (_, lm) => {
  expect(activateOn(lm)).toEqual(expect.arrayContaining(["registerCodeLensProvider", "registerTreeDataProvider"]));
});
