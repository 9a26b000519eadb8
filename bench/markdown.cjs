// Lets a benchmark import the engine's source, whose own prompts are Markdown files.
require.extensions[".md"] = (/** @type {NodeJS.Module} */ loaded, /** @type {string} */ file) => {
  loaded.exports = require("node:fs").readFileSync(file, "utf8");
};
for (const other of [".host.cjs", ".host.py", ".styles"]) require.extensions[other] = require.extensions[".md"];
