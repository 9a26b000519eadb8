import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** A new temporary folder with these files in it. */
export function makeFolder(files = {}) {
  // On macOS the temporary folder is behind a link, and on Windows it may have a short name such as RUNNER~1.
  const root = realpathSync.native(mkdtempSync(path.join(tmpdir(), "burnish-test-")));
  const folder = {
    root,
    path: (name) => path.join(root, name),
    read: (name) => readFileSync(folder.path(name), "utf8"),
    write(name, content) {
      mkdirSync(path.dirname(folder.path(name)), { recursive: true });
      writeFileSync(folder.path(name), content);
    },
    /** Every file's text, by its name with forward slashes. */
    all() {
      const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
      const names = entries.map((entry) => path.relative(root, path.join(entry.parentPath, entry.name)));
      return Object.fromEntries(names.map((name) => [name.replaceAll(path.sep, "/"), folder.read(name)]));
    },
    remove: () => rmSync(root, { recursive: true, force: true, maxRetries: 5 }),
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}
