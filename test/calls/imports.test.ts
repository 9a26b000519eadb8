import { expect, test } from "vitest";
import { SourceProject } from "../../src/calls/project";
import { importedFile } from "../../src/calls/tracer/imports";
import { folderWith } from "../support/project";

test("an SDK's name means the SDK, unless the project's module of that name is beside the importer", () => {
  const folder = folderWith({
    ".git/HEAD": "",
    "src/agents/__init__.py": "",
    "tsconfig.json": '{ "compilerOptions": { "baseUrl": "." } }',
    "ai.ts": "",
  });
  const imported = (file, from) => importedFile(SourceProject.around(folder.path(file)), folder.path(file), from);
  expect(imported("src/api/routes.py", "agents")).toBeUndefined();
  expect(imported("src/main.py", "agents")).toBe(folder.path("src/agents/__init__.py"));
  expect(imported("app.ts", "ai")).toBeUndefined();
  expect(imported("app.ts", "./ai")).toBe(folder.path("ai.ts"));
});
