import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { oneOf, type Random, seeded, weightedPick } from "../../src/base/random";
import { SAMPLES } from "./samples";

/** Source files of nine public applications have a median of 3 kB and a mean of 6.7 kB, as this distribution has. */
const MEDIAN_BYTES = 3000;
const SIGMA = 1.27;
const LARGEST_BYTES = 200_000;

/** Percent of the files. A `decoy` has no prompt, but has a word that makes it worth parsing. */
const KINDS = new Map(
  Object.entries({ code: 57, test: 15, asking: 3, decoy: 2, schema: 4, page: 7, data: 5, asset: 7 }),
);
const LANGUAGES = new Map(Object.entries({ py: 45, ts: 45, go: 5, java: 5 }));
const TOPICS = ["orders", "billing", "search", "accounts", "shipping", "catalog", "reports", "admin"];

const PAGE = "## Step N\n\nOpen the settings of the shop, and pick the region that the orders are sent from.\n";
const RECORD = '{ "id": N, "title": "Blue kettle", "price": 19.5, "tags": ["kitchen", "sale"] }';
const SCHEMAS: Record<string, [head: string, body: string]> = {
  py: [
    "from pydantic import BaseModel, Field\n",
    'class RowN(BaseModel):\n    id: int = Field(description="The number of the row")\n    title: str\n',
  ],
  ts: [
    'import { z } from "zod";\n',
    'export const rowN = z.object({\n  id: z.number().describe("The number of the row"),\n  title: z.string(),\n});\n',
  ],
};

export interface Generated {
  bytes: number;
  /** The files that a listing must name, and no others. */
  withPrompts: string[];
}

/** Writes a repository of so many files, the same each time. */
export function generateRepository(root: string, files: number): Generated {
  const random = seeded("repository");
  const generated: Generated = { bytes: 0, withPrompts: [] };
  mkdirSync(path.join(root, ".git"));
  writeFileSync(path.join(root, ".gitignore"), "node_modules/\nbuild/\n*.log\n*.pyc\n.env\ncoverage/\n");
  for (let number = 0; number < files; number++) {
    const kind = weightedPick(KINDS, random) ?? "code";
    const [extension, text] = contentOf(kind, random);
    const folder = path.join(
      "services",
      `s${number % 100}`,
      kind === "test" ? "tests" : "src",
      oneOf(TOPICS, random) ?? "",
    );
    const file = path.join(folder, `part${number}.${extension}`);
    mkdirSync(path.join(root, folder), { recursive: true });
    writeFileSync(path.join(root, file), text);
    generated.bytes += text.length;
    if (kind === "asking") generated.withPrompts.push(file);
  }
  return generated;
}

function contentOf(kind: string, random: Random): [extension: string, text: string] {
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const size = Math.min(LARGEST_BYTES, MEDIAN_BYTES * Math.exp(SIGMA * normal));
  // Files that began alike would be parsed as edits of each other, which is faster.
  const first = Math.floor(random() * 1e4);
  const filled = (block: string, joint = "\n"): string =>
    Array.from({ length: Math.ceil(size / block.length) }, (_, at) => block.replace(/N\b/g, String(first + at))).join(
      joint,
    );
  if (kind === "page") return ["md", filled(PAGE)];
  if (kind === "data") return ["json", `[${filled(RECORD, ",\n")}]`];
  if (kind === "asset") return ["css", filled(".row-N { margin: 0 auto; }")];
  const language = weightedPick(LANGUAGES, random) ?? "py";
  const [head = "", asking = "", ordinary = ""] = SAMPLES[language] ?? [];
  const schema = kind === "schema" && SCHEMAS[language];
  if (schema) return [language, schema[0] + filled(schema[1])];
  if (kind === "asking") return [language, `${head}\n${asking}\n${filled(ordinary)}`];
  const comment = kind === "decoy" ? `${language === "py" ? "#" : "//"} The shell's prompt shows the total.\n` : "";
  return [language, comment + filled(ordinary)];
}
