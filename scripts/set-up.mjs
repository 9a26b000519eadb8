// Installs and builds, so that `npm start` and `npm test` work on a fresh clone. It runs before any package is there,
// which is why it is JavaScript.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

/** @param {string} file @returns {number} */
function modified(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** @param {string[]} args @returns {void} */
function npm(args) {
  const script = process.env.npm_execpath;
  if (!script) throw new Error("Run this through npm, as in: npm start");
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// No dependency needs its install script.
if (modified("node_modules/.package-lock.json") < modified("package-lock.json"))
  npm(["ci", "--include=dev", "--ignore-scripts"]);
npm(["run", "--silent", "build"]);
