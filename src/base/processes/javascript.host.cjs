// Runs users' JavaScript checks and tools, one request a line. A reply starts with `mark`; other output is ignored.

/**
 * @typedef {{ code: string, file?: string, name?: string, sources: Record<string, string>, tool?: Use, args?: unknown[] }} Request
 * @typedef {{ name: string, args: Record<string, unknown>, order?: string[] }} Use
 * @typedef {{ name?: unknown, execute?: Function, invoke?: Function }} Tool
 * @typedef {{ _compile(source: string | undefined, file: string): void }} Loading
 * @typedef {object} Loader The parts of Node's loader that it does not declare.
 * @property {(request: string, parent?: { filename?: string }, ...rest: unknown[]) => string} _resolveFilename
 * @property {Record<string, (module: Loading, file: string) => void>} _extensions
 */
const Module = /** @type {Loader} */ (/** @type {unknown} */ (require("node:module")));
const fs = require("node:fs");
const path = require("node:path");
const url = require("node:url");

const PARAMETERS = ["output", "context", "require"];
const [mark] = process.argv.slice(1);
const write = process.stdout.write.bind(process.stdout);
const AsyncFunction = /** @type {FunctionConstructor} */ ((async () => {}).constructor);
/** @type {Map<string, string>} */
const compiled = new Map();

const resolve = Module._resolveFilename;
/** @type {Loader["_resolveFilename"]} */
Module._resolveFilename = function (request, parent, ...rest) {
  const base = path.resolve(path.dirname(parent?.filename ?? "."), request).replace(/\.[cm]?js$/, "");
  const typed = ["", ".ts", ".mts", ".cts", `${path.sep}index.ts`]
    .map((end) => base + end)
    .find((file) => compiled.has(file));
  return (/^\./.test(request) || path.isAbsolute(request)) && typed
    ? typed
    : resolve.call(this, request, parent, ...rest);
};
for (const extension of [".ts", ".mts", ".cts"])
  Module._extensions[extension] = (module, file) => module._compile(compiled.get(file), file);

/**
 * One line is an expression, perhaps after some declarations. More lines are a function's body.
 * @param {string} code
 * @returns {Function}
 */
function inline(code) {
  const line = code.trim().replace(/;+$/, "");
  const breaks = [-1, ...[...line.matchAll(/;/g)].map(({ index }) => index).reverse()];
  const bodies = breaks.map((at) => `${line.slice(0, at + 1)} return (${line.slice(at + 1)}\n)`);
  for (const body of line.includes("\n") ? bodies.slice(0, 1) : bodies) {
    try {
      return new AsyncFunction(...PARAMETERS, body);
    } catch {
      // The code after this semicolon is not an expression, so try the next.
    }
  }
  return new AsyncFunction(...PARAMETERS, code);
}

/**
 * @param {Request} request
 * @returns {Promise<Function>}
 */
async function load({ code, file, name, sources, tool, args }) {
  if (file === undefined) return inline(code);
  for (const [each, source] of Object.entries(sources)) compiled.set(each, source);
  if (!fs.existsSync(file)) throw new Error(`There is no file ${file}`);
  const exported = compiled.has(file) ? require(file) : await import(url.pathToFileURL(file).href);
  if (tool) return () => use(exported, tool);
  const found = name
    ? [exported[name], exported.default?.[name]]
    : [exported.default, exported.default?.default, exported];
  const check = found.find((each) => typeof each === "function");
  // A caller that gives `args` takes an exported value in place of a function.
  if (!check && args && found[0] !== undefined) return () => found[1] ?? found[0];
  if (!check) throw new Error(`${path.basename(file)} exports no ${name ? `function "${name}"` : "default function"}`);
  return check;
}

/**
 * Calls a tool: a function, or an object with `execute` or `invoke`, that is exported or is a member of an export. Any
 * other export of that name is returned as a value.
 * @param {Record<string, unknown>} exported
 * @param {Use} tool
 */
async function use(exported, { name, args, order }) {
  const inside = (/** @type {unknown} */ holder) =>
    holder && typeof holder === "object" ? Object.entries(holder) : [];
  const entries = [exported, ...[exported, exported.default].flatMap(inside).map(([, each]) => each)].flatMap(inside);
  const named = entries.flatMap(([key, each]) => (key === name || each?.name === name ? [each] : []));
  /** @type {Tool | Function | undefined} */
  const code = named.find((each) => typeof each === "function" || each?.execute || each?.invoke);
  if (typeof code === "function")
    return { result: await (order ? code(...order.map((key) => args[key])) : code(args)) };
  if (code?.execute) return { result: await code.execute(args, { toolCallId: "call", messages: [] }) };
  return code?.invoke ? { result: await code.invoke(args) } : { missing: true, result: exported[name] };
}

const lines = require("node:readline").createInterface({ input: process.stdin });
lines.on("close", () => process.exit());
lines.on("line", async (line) => {
  const request = JSON.parse(line);
  let reply;
  let stage = "unusable";
  try {
    const check = await load(request);
    stage = "error";
    const value = await check(...(request.args ?? [request.output, request.context, require]));
    // JSON would drop a function in silence.
    const marked = (/** @type {string} */ key, /** @type {unknown} */ each) =>
      request.args && typeof each === "function" ? `function://${key}` : each;
    reply = JSON.stringify({ value: value ?? null }, marked);
  } catch (error) {
    reply = JSON.stringify({ [stage]: String(error) });
  }
  write(`\n${mark}${reply}\n`);
});
