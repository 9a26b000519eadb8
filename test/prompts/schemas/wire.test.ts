import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { formatAt, toolAt, type WireSchema } from "../../../src/prompts/schemas/wire";
import { folderWith } from "../../support/project";

/** The recorded cases of a folder, each with its samples and the versions of the packages that sent it. */
function recorded(language: string) {
  const folder = path.join(__dirname, "wire", language);
  const read = (name) => readFileSync(path.join(folder, name), "utf8");
  const files = Object.fromEntries(
    readdirSync(folder).flatMap((name) => (/\.(py|mjs)$/.test(name) ? [[name, read(name)]] : [])),
  );
  let versions;
  return read("expected.jsonl")
    .trim()
    .split("\n")
    .flatMap((line) => {
      const entry = JSON.parse(line);
      versions = entry.versions ?? versions;
      const title = `${entry.sdk} ${entry.kind} ${entry.file}#${entry.of} ${JSON.stringify(entry.call)}`;
      const release = versions.ai ? ` with ai ${versions.ai} and zod ${versions.zod}` : "";
      return entry.versions ? [] : { ...entry, title: title + release, files, versions };
    });
}

function read({ kind, sdk, file, of, call, files, versions }) {
  const folder = folderWith({ ...files, "package.json": JSON.stringify({ dependencies: versions }) });
  const source = files[file];
  const offset = source.search(new RegExp(`^(class |(async )?def |export const |(?=\\w+ =))${of}\\b`, "m"));
  return (kind === "tool" ? toolAt : formatAt)({ file: folder.path(file), source, offset, sdk, ...call });
}

function bodyOf({ name, description, schema, strict, sentAs, extra }: WireSchema) {
  const shared = { name, description, strict: strict ?? undefined };
  if (sentAs === "tool")
    return { ...extra, tools: [{ type: "function", function: { ...shared, parameters: schema } }] };
  return {
    ...extra,
    response_format:
      sentAs === "json_object" ? { type: sentAs } : { type: "json_schema", json_schema: { ...shared, schema } },
  };
}

/** Anthropic's body, in the form of Chat Completions. */
function translated({ tools, output_config }) {
  const [{ input_schema, ...tool }] = tools ?? [{}];
  if (tools) return { tools: [{ type: "function", function: { ...tool, parameters: input_schema } }] };
  return {
    response_format: {
      type: "json_schema",
      json_schema: { name: "response", strict: true, schema: output_config.format.schema },
    },
  };
}

/** The order of an object's fields is the order in which the model writes them. */
function fieldOrders(body) {
  const orders: string[] = [];
  JSON.stringify(body, (key, value) => {
    if (key === "properties") orders.push(Object.keys(value).join());
    return value;
  });
  return orders.sort();
}

/** The notice for a case that is known to differ from what its SDK sends. */
function admitted({ sdk, of, sent, versions }): RegExp | undefined {
  const simplified = of === "search" || sent?.response_format?.json_schema?.strict === false;
  if (sdk === "openai-agents" && versions.zod && simplified) return /The Agents SDK simplifies/;
  if (versions.ai !== "6.0.37" || !/^(Counts|Sundry|Loose|Topic)$/.test(of)) return undefined;
  return /Earlier ones differ|4\.3 may differ/;
}

describe.each(["python", "script"])("what the real SDKs sent for the %s samples", (language) => {
  const cases = recorded(language);

  test.for(cases.filter((each) => each.sent && !admitted(each)).map((each) => [each.title, each]))(
    "%s",
    async ([, each]) => {
      const wire = await read(each);
      const sent = each.sdk === "anthropic" ? translated(each.sent) : each.sent;
      expect(bodyOf(wire)).toEqual(sent);
      expect(fieldOrders(bodyOf(wire))).toEqual(fieldOrders(sent));
      for (const { found, file, pointers } of wire.descriptions) {
        expect(found.slot.spell(found.slot.text)).toBe(
          readFileSync(file, "utf8").slice(found.slot.start, found.slot.end),
        );
        for (const pointer of pointers) expect(wire).toHaveProperty(pointer, found.slot.text);
      }
    },
  );

  test.for(cases.filter(({ sent }) => !sent).map((each) => [each.title, each]))(
    "%s is refused, as the SDK refuses it",
    async ([, each]) => {
      await expect(read(each)).rejects.toThrow(/SDK refuses/);
    },
  );
});

test.for(
  recorded("script")
    .filter((each) => admitted(each))
    .map((each) => [each.title, each]),
)("%s is not what the SDK sends, and a notice says so", async ([, each]) => {
  expect((await read(each)).notices).toContainEqual(expect.stringMatching(admitted(each)));
});
