import path from "node:path";
import { currentText, lineAt } from "../../base/files/text-file";
import { asText } from "../../base/json";
import { Problem, suggest } from "../../base/problem";
import type { Row } from "../../cases/case";
import { columnsOf } from "../../cases/read-rows";
import { mcpRunner } from "../../programs/tools/mcp";
import { moduleRunner } from "../../programs/tools/module";
import {
  MOCKS,
  mocksIn,
  offeredIn,
  type Toolbox,
  type ToolboxConfig,
  type ToolDefinition,
  toolboxOf,
} from "../../programs/tools/toolbox";
import type { Found } from "../../prompts/found";
import type { Part } from "../../prompts/part";
import { locate, type Place, resolvePath } from "../../prompts/place";
import { listTools, readSchema } from "../../prompts/schemas";
import type { Placed } from "../../prompts/schemas/fill";
import { functionsIn } from "../../prompts/schemas/functions";
import { asListed } from "../../prompts/schemas/listed";
import type { Pointer } from "../../prompts/schemas/reading";
import type { Permission } from "../../providers/permission";
import { columnNamed, existingFile } from "../cases/data";
import type { PartReadingOptions } from "../parts";
import { readDescription } from "../parts/descriptions";
import type { SuiteSettings } from "../schema";
import type { SuiteFile } from "../schema/parse";

export interface SuiteTools {
  toolbox: Toolbox;
  shape: ToolboxConfig;
  descriptions: Part[];
  permissions: Permission[];
  notices: string[];
}

interface ParsedTool {
  spec: ToolDefinition["spec"];
  /** Each description's part, its place in the file, and its places in the tool. */
  places: { part: string; place: Place; pointers: Pointer[] }[];
  order?: string[];
  notices: string[];
}

const RUNNABLE = /\.(?:py|[cm]?[jt]s)$/i;

/** Reads the definitions without running their file, so that nothing runs before the user has agreed to it. */
export async function readTools(
  suite: SuiteFile,
  setting: NonNullable<SuiteSettings["tools"]>,
  rows: readonly Row[],
  reading: PartReadingOptions,
): Promise<SuiteTools> {
  const { mcp, run, setup, state, timeoutSeconds } = setting;
  const folder = path.dirname(suite.file);
  const file = setting.file && existingFile(suite, resolvePath(folder, setting.file), ["tools", "file"]);
  const all = file ? await definedIn(file, await currentText(file, reading.unsaved)) : [];
  const definitions = all.filter(({ spec }) => spec.name !== setup && spec.name !== state);
  if (file && definitions.length === 0)
    throw new Problem(
      "No tool is defined here. Export a tool(), a list of definitions, or functions that each have a JSDoc comment or a docstring.",
      { file },
    );
  const module = !mcp && run && file && RUNNABLE.test(file) ? file : undefined;
  const command = mcp ?? (module && `the tools in ${path.basename(module)}`);
  if (command && reading.trusted === false)
    throw new Problem(
      "These tools are code, and the workspace is not trusted. Trust it to run them.",
      suite.at("tools"),
    );
  if (!command && (setup ?? state))
    throw new Problem('"setup" and "state" need tools that run. Name a module or an MCP server.', suite.at("tools"));
  for (const row of rows) refuseUnknown(row, mcp ? undefined : definitions.map(({ spec }) => spec.name));

  const columns = columnsOf(rows);
  const answer = columnNamed(suite.settings.expected ?? "expected", columns);
  const data = { rows, answer, columns: columns.filter((column) => column !== answer) };
  // Several tools may share a description.
  const parts = new Map<string, Part>();
  const described: ToolDefinition[] = [];
  for (const { spec, places } of definitions) {
    const descriptions: Placed[] = [];
    for (const { part: name, place, pointers } of places) {
      const part = parts.get(name) ?? (await readDescription(name, place, { suite, data, reading }));
      parts.set(name, part);
      descriptions.push({ part, pointers });
    }
    described.push({ spec, descriptions });
  }
  const orders = new Map(definitions.map(({ spec, order }) => [spec.name, order]));
  const start = mcp ? mcpRunner(mcp, folder) : module ? moduleRunner(module, orders) : undefined;
  const shape = { definitions: described, start, lists: mcp !== undefined, timeoutSeconds, setup, state };
  return {
    toolbox: toolboxOf(shape),
    shape,
    descriptions: Array.from(parts.values(), (part) => ({ ...part, describes: "tool" })),
    permissions: command ? [{ kind: "command", command, folder: module ? path.dirname(module) : folder }] : [],
    notices: [
      ...definitions.flatMap(({ notices }) => notices),
      ...(file
        ? []
        : [
            "The server's descriptions are sent as they are. Name its source as the tools' \"file\" to optimize them too.",
          ]),
    ],
  };
}

/** A file's `tool()` calls and definitions, or if it has none its documented functions. */
async function definedIn(file: string, source: string): Promise<ParsedTool[]> {
  const functions = RUNNABLE.test(file) ? await functionsIn(file, source) : [];
  const listed = await asListed(file, source);
  const placeOf = ({ name, slot }: Found): Place => ({ file, name: listed(slot)?.name ?? name });
  const declared = await Promise.all(
    (await listTools(file, source)).map(async (name): Promise<ParsedTool> => {
      const { json, descriptions, notices } = await readSchema(file, source, name);
      const { description = "", $schema, title, ...parameters } = json;
      return {
        spec: { name, description: asText(description), parameters },
        places: descriptions.map(({ found, pointers }) => ({ part: found.name, place: placeOf(found), pointers })),
        order: functions.find((each) => each.name === name)?.order,
        notices,
      };
    }),
  );
  if (declared.length > 0) return declared;
  // Comments are not listed among a file's strings, so a string may have the same name as a doc comment.
  for (const { name, doc } of functions) {
    const { start } = await locate(placeOf(doc), source);
    if (start !== doc.slot.start)
      throw new Problem(`This string and the description of ${name} are both named ${doc.name}. Rename its variable.`, {
        file,
        line: lineAt(source, start),
      });
  }
  return functions.map(({ name, doc, parameters, order }) => ({
    spec: { name, description: doc.slot.text, parameters },
    places: [{ part: name, place: placeOf(doc), pointers: [["description"]] }],
    order,
    notices: [],
  }));
}

function refuseUnknown(row: Row, names: readonly string[] | undefined): void {
  const mocks = mocksIn(row);
  if (!mocks)
    throw new Problem(`"${MOCKS}" must map tools to their results, as in {"get_weather": "rain"}.`, row.location);
  const unknown = names && [...(offeredIn(row) ?? []), ...Object.keys(mocks)].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Problem(`There is no tool "${unknown}". ${suggest(unknown, names ?? [])}`, row.location);
}
