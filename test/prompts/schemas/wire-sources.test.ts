import { describe, expect, test } from "vitest";
import { findAll } from "../../../src/prompts/find";
import { formatAt, toolAt, type WireSource } from "../../../src/prompts/schemas/wire";
import { folderWith } from "../../support/project";

const manifest = (ai = "^6.0.0", zod = "^3.25.0") => JSON.stringify({ dependencies: { ai, zod } });

/** The first file's definition at the mark `§`. */
function at(files: Record<string, string>, call: Partial<WireSource>) {
  const [[name, marked]] = Object.entries(files);
  const source = marked.replace("§", "");
  const folder = folderWith({ "package.json": manifest(), ...files, [name]: source });
  return { file: folder.path(name), source, offset: marked.indexOf("§"), sdk: "openai", ...call } as const;
}

const places = ({ descriptions }) =>
  descriptions.map(({ found, file, pointers }) => [
    file.split(/[\\/]/).at(-1),
    found.slot.text,
    ...pointers.map((each) => each.join("/")),
  ]);

describe("a definition is read", () => {
  const TOOL =
    'tool({ description: "Waters a bed.", inputSchema: z.object({ bed: z.number().describe("Its number") }) })';

  test.each([
    `export const water = §${TOOL};`,
    `§export const water = ${TOOL};`,
    `export const water = ({ hose }: Props) => §${TOOL};`,
    `export const water = §({ hose }: Props) => ${TOOL};`,
    `§function water(hose) { hose.open(); return ${TOOL}; }`,
    `streamText({ tools: { water: §${TOOL} } });`,
    `const water = ${TOOL}; streamText({ tools: { §water } });`,
    `const water = §${TOOL.slice(5, -1)};`,
  ])("at %s", async (code) => {
    const wire = await toolAt(at({ "a.ts": `import { z } from "zod";\n${code}` }, { sdk: "ai-sdk", name: "water" }));
    expect(wire).toMatchObject({ name: "water", description: "Waters a bed.", notices: [] });
    expect(places(wire)).toEqual([
      ["a.ts", "Waters a bed.", "description"],
      ["a.ts", "Its number", "schema/properties/bed/description"],
    ]);
  });

  test("inline in a call, with the tokens of its interpolations and the name that a suite can give", async () => {
    const code =
      "const most = 9; function plan(most) { generateObject({ schema: §z.object({ beds: z.string().array().describe(`At most ${most}`) }).strict() }); }";
    const source = at({ "a.ts": code }, { sdk: "ai-sdk" });
    const { schema, descriptions } = await formatAt(source);
    expect(schema).toHaveProperty("properties.beds.description", "At most ${most}");
    const listed = (await findAll(source.file, source.source)).find(({ slot }) => slot.text.startsWith("At most"));
    expect(descriptions.map(({ found }) => found.name)).toEqual([listed.name]);
  });

  test.each([
    ['§@function_tool(description_override="Waters.")\nasync def water(bed: int):\n    return "Done now"'],
    ['@function_tool(description_override="Waters.")\nasync §def water(bed: int):\n    return "Done now"'],
    ['def water(bed: int):\n    return "Done now"\ntools = [§function_tool(water, description_override="Waters.")]'],
  ])("at %s", async (code) => {
    const wire = await toolAt(at({ "a.py": code }, { sdk: "openai-agents" }));
    expect(wire).toMatchObject({ name: "water", schema: { required: ["bed"] } });
    expect(places(wire)).toEqual([["a.py", "Waters.", "description"]]);
  });

  const BED = "class Bed(BaseModel):\n    size: int\n";
  test.each([
    ["a.py", 'f = §{"type": "json_object"}', {}, { sentAs: "json_object" }],
    [
      "a.py",
      `${BED}f = §{"type": "json_schema", "json_schema": {"name": "bed", "schema": Bed.model_json_schema()}}`,
      {},
      {
        name: "bed",
        strict: null,
        schema: {
          properties: { size: { title: "Size", type: "integer" } },
          required: ["size"],
          title: "Bed",
          type: "object",
        },
      },
    ],
    [
      "a.py",
      `${BED}f = §NativeOutput(Bed, name="plot")`,
      { sdk: "pydantic-ai" },
      { name: "plot", sentAs: "response_format" },
    ],
    [
      "a.py",
      `${BED}f = §AgentOutputSchema(Bed, strict_json_schema=False)`,
      { sdk: "openai-agents" },
      { strict: false },
    ],
    ["a.ts", 'const f = §zodResponseFormat(z.object({}), "bed");', {}, { name: "bed", strict: true }],
    [
      "a.ts",
      'const f = §Output.object({ name: "bed", schema: z.object({}) });',
      { sdk: "ai-sdk" },
      { name: "bed", strict: true },
    ],
    [
      "a.ts",
      'const f = §{ type: "json_schema", json_schema: { name: "bed", strict: false, schema: { type: "object" } } };',
      {},
      { name: "bed", strict: false, schema: { type: "object" } },
    ],
  ] as const)("with what holds it: %s %s", async (name, code, call, expected) => {
    const wire = await formatAt(at({ [name]: code }, call));
    expect(wire).toEqual({ ...wire, ...expected });
  });
});

describe("imports are followed", () => {
  test("in Python: relative, from a package's index, under an alias, as a module, and in a circle", async () => {
    const files = {
      "src/garden/plan.py": `from . import kinds
from garden.parts import Bed as Plot
from .limits import *
§class Plan(kinds.Dated):
    plot: Plot
    season: kinds.Season
    rows: int = Field(le=MOST_ROWS)
`,
      "src/garden/__init__.py": "",
      "src/garden/limits.py": "from .plan import *\nMOST_ROWS = 12\n",
      "src/garden/kinds.py": 'class Season(str, Enum):\n    WET = "wet"\nclass Dated(BaseModel):\n    year: int\n',
      "src/garden/parts/__init__.py": "from .bed import Bed\n",
      "src/garden/parts/bed.py":
        'from pydantic import BaseModel, Field\nclass Bed(BaseModel):\n    size: int = Field(description="In metres")\n',
    };
    const wire = await formatAt(at(files, {}));
    expect(wire.schema).toMatchObject({
      required: ["year", "plot", "season", "rows"],
      properties: { rows: { maximum: 12 } },
      $defs: { Season: { enum: ["wet"] } },
    });
    expect(places(wire)).toEqual([["bed.py", "In metres", "schema/$defs/Bed/properties/size/description"]]);
  });

  test("in TypeScript: by a path of tsconfig.json, through an index, as a default and as a namespace", async () => {
    const files = {
      "app/plan.ts": `import { seasons as all } from "@/lib";
import Bed from "../lib/bed.js";
import * as limits from "../lib/limits";
export const Plan = §z.object({ season: z.enum(all), bed: Bed, rows: z.number().max(limits.rows) });`,
      "tsconfig.json": '{ /* aliases */ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
      "lib/index.ts": 'export * from "./limits";\nexport { names as seasons } from "./seasons";',
      "lib/seasons.ts": 'export const names = ["wet", "dry"] as const;',
      "lib/limits.ts": "export const rows = 12;",
      "lib/bed.ts": 'import { z } from "zod";\nexport default z.object({ size: z.number().describe("In metres") });',
    };
    const wire = await formatAt(at(files, { sdk: "ai-sdk" }));
    expect(wire.schema).toMatchObject({ properties: { season: { enum: ["wet", "dry"] }, rows: { maximum: 12 } } });
    expect(places(wire)).toEqual([["bed.ts", "In metres", "schema/properties/bed/properties/size/description"]]);
  });

  test("and what cannot be read there is refused with that file's line", async () => {
    const files = {
      "a.py": "from b import Bed\n§class Plan(BaseModel):\n    bed: Bed\n",
      "b.py": "from soil_package import Soil\nclass Bed(BaseModel):\n    soil: Soil\n",
    };
    await expect(formatAt(at(files, {}))).rejects.toThrow(/b\.py:3: .*`Soil`/);
  });

  test("but not where a parameter hides the name", async () => {
    const files = {
      "a.ts": 'import { kinds } from "./b";\nconst make = (kinds) => §z.enum(kinds);',
      "b.ts": 'export const kinds = ["a"];',
    };
    await expect(formatAt(at(files, { sdk: "ai-sdk" }))).rejects.toThrow(/a\.ts:2: .*`kinds`/);
  });
});

describe("versions", () => {
  const NOTE = "const Note = §z.object({ text: z.string().nullable() });";

  test("the installed one counts before the range, and a path that names one before both", async () => {
    const installed = {
      "package.json": manifest("^6.0.0", "^4.0.0"),
      "node_modules/zod/package.json": '{ "version": "4.6.0" }',
    };
    const textIn = async (files) => (await formatAt(at(files, { sdk: "ai-sdk" }))).schema.properties.text;
    expect(await textIn({ "a.ts": NOTE, ...installed })).toEqual({ type: ["string", "null"] });
    expect(await textIn({ "a.ts": `import { z } from "zod/v4";\n${NOTE}` })).toEqual({
      anyOf: [{ type: "string" }, { type: "null" }],
    });
  });

  test("one that is not stated is a notice", async () => {
    const { notices } = await formatAt(at({ "a.ts": NOTE, "package.json": "{}", ".git/HEAD": "" }, { sdk: "ai-sdk" }));
    expect(notices).toEqual([expect.stringContaining("version of ai"), expect.stringContaining("version of zod")]);
  });

  test.each([
    ["3.12", "Waters.\n\n    Not at noon."],
    ["3.13", "Waters.\n\nNot at noon."],
  ])("Python %s decides the indentation of a docstring that LangChain sends whole", async (version, description) => {
    const files = {
      "a.py": '§@tool\ndef water():\n    """Waters.\n\n    Not at noon.\n    """',
      ".python-version": version,
    };
    expect(await toolAt(at(files, { sdk: "langchain" }))).toMatchObject({ description });
  });
});

test("a docstring that the SDK takes apart is sent and not optimized", async () => {
  const code = '§def water(bed: int):\n    """Waters.\n\n    Args:\n        bed: Its number.\n    """';
  expect(await toolAt(at({ "a.py": code }, { sdk: "openai-agents" }))).toMatchObject({
    descriptions: [],
    notices: [expect.stringMatching(/a\.py:2: The SDK rewrites the description "/)],
  });
});

test.each([
  ["a.py", "f = §make_schema()", "openai", /cannot tell what `make_schema\(\)` is/],
  ["a.py", "§class A(BaseModel):\n    b: int", "ai-sdk", /in this language/],
  ["a.go", "§var a = 1", "openai", /Python, JavaScript or TypeScript/],
  ["a.ts", "const a = 1;\n§\n\nconst b = 2;", "openai", /No schema or tool is defined here/],
] as const)("%s %s is refused", async (name, code, sdk, reason) => {
  await expect(formatAt(at({ [name]: code }, { sdk }))).rejects.toThrow(reason);
});
