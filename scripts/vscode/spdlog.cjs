// Takes the place of @vscode/spdlog in the cached code-server. That module needs a C++ compiler,
// and without it VS Code writes no log file and every output channel stays empty.
const fs = require("node:fs");
const path = require("node:path");

/**
 * @param {string} _name
 * @param {string} file
 */
async function createLogger(_name, file) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  let formatted = true;
  /** @param {string} level */
  const writer = (level) => (/** @type {string} */ message) => {
    const time = new Date().toISOString().replace("T", " ").replace("Z", "");
    fs.appendFileSync(file, formatted ? `${time} [${level}] ${message}\n` : message);
  };
  // VS Code filters by level itself, and nothing is buffered here.
  const ignore = () => {};
  return {
    trace: writer("trace"),
    debug: writer("debug"),
    info: writer("info"),
    warn: writer("warning"),
    error: writer("error"),
    critical: writer("critical"),
    clearFormatters: () => {
      formatted = false;
    },
    setPattern: ignore,
    setLevel: ignore,
    flush: ignore,
    drop: ignore,
  };
}

exports.createAsyncRotatingLogger = createLogger;
exports.createRotatingLogger = createLogger;
exports.setFlushOn = () => {};
exports.setLevel = () => {};
