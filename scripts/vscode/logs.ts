import { readdir, readFile } from "node:fs/promises";
import path from "node:path";

/** The log folder of the newest extension host. Each reload starts a new one. */
export async function logFolder(userDataFolder: string): Promise<string> {
  const logs = path.join(userDataFolder, "logs");
  const hosts = (await readdir(logs, { recursive: true })).filter((entry) => /^exthost\d+$/.test(path.basename(entry)));
  const newest = hosts.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  if (!newest) throw new Error(`No extension host has logged to ${logs} yet. Wait until an extension is active.`);
  return path.join(logs, newest);
}

/** The text of each log by its path in the folder: `remoteexthost.log`, and `<extension id>/<channel>.log`. */
export async function readLogs(folder: string): Promise<Record<string, string>> {
  const files = (await readdir(folder, { recursive: true })).filter((file) => file.endsWith(".log"));
  const read = async (file: string): Promise<[string, string]> => [
    file,
    await readFile(path.join(folder, file), "utf8"),
  ];
  return Object.fromEntries(await Promise.all(files.map(read)));
}
