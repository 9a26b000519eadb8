import * as z from "zod";
import { contributes } from "../../package.json";
import * as library from "../../src/library";
import { suiteSchema } from "../../src/suite/schema";
import { burnish } from "../support/cli";

/** Each name that a user's program may rely on, one a line. `user` is a folder with the runs that `keep.ts` makes. */
export async function surfaceOf(user, { searched, evaluated }) {
  const names = [
    ...contributes.commands.map(({ command }) => `command ${command}`),
    ...contributes.languageModelTools.map(({ name }) => `chat tool ${name}`),
    ...Object.keys(contributes.configuration.properties).map((name) => `setting ${name}`),
    ...Object.keys(library).map((name) => `library ${name}`),
    ...keysOf(z.toJSONSchema(suiteSchema, { io: "input", unrepresentable: "any" })).map((key) => `suite ${key}`),
    ...(await flagsOf(user)),
  ];
  const jobs = ["resume", "candidates", "diff", "export", "report"].map((command) => [command, searched]);
  for (const [command, ...args] of [...jobs, ["resume", evaluated], ["find", "sort.md"], ["runs"], ["cache"]]) {
    const output = (await burnish(user, [command, ...args, "--json"].join(" "))).json();
    names.push(...pathsOf(output).map((path) => `json ${command} ${path}`));
  }
  return [...new Set(names)].sort();
}

async function flagsOf(user) {
  const help = async (words) => (await burnish(user, words)).stdout.split("Global Options:")[0];
  const flagsIn = (text) => text.match(/(?<=^ {2}(?:-\w, )?)(?!-h,|--help)--?[\w-]+/gm) ?? [];
  const overview = await help("--help");
  const commands = overview.split("Commands:")[1].match(/(?<=^ {2})(?!help)[\w-]+/gm);
  const lines = flagsIn(overview).map((flag) => `cli ${flag}`);
  for (const command of commands) {
    const flags = flagsIn(await help(`${command} --help`));
    lines.push(...flags.map((flag) => `cli ${command} ${flag}`));
  }
  return lines;
}

/** The keys of a JSON Schema, and the words that they take. A schema that holds itself is followed once. */
function keysOf(root, schema = root, at = "", seen = []) {
  if (typeof schema !== "object" || seen.includes(schema)) return [];
  const within = (inner, path = at) => keysOf(root, inner, path, [...seen, schema]);
  return [
    ...[schema.const ?? [], schema.enum ?? []].flat().map((word) => `${at} = ${word}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
      `${at}.${key}`,
      ...within(inner, `${at}.${key}`),
    ]),
    ...[schema.items, schema.additionalProperties, root.$defs?.[schema.$ref?.split("/").at(-1)]]
      .concat(schema.anyOf, schema.oneOf, schema.allOf)
      .flatMap((inner) => (inner ? within(inner) : [])),
  ];
}

function pathsOf(value, at = "") {
  if (Array.isArray(value)) return value.flatMap((item) => pathsOf(item, `${at}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [`${at}.${key}`, ...pathsOf(inner, `${at}.${key}`)]);
}
