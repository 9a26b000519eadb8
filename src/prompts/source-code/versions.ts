import path from "node:path";
import * as z from "zod";
import { parseJson } from "../../base/json";
import { foldersOf, projectOnDisk } from "./project-view";

const ranges = z.record(z.string(), z.string()).optional();
const manifestSchema = z.object({ version: z.string().optional(), dependencies: ranges, devDependencies: ranges });

const LOWER_BOUND = /^(?:workspace:|npm:.+@)?[\^~>=v\s]*(\d+)(?:\.(\d+))?/;

export type Version = [major: number, minor: number];

/** The version of a package that a file gets: the installed one, or the least that its nearest package.json allows. */
export function packageVersion(file: string, name: string): Version | undefined {
  return firstVersion(file, (read) => {
    const manifest = (...folder: string[]): z.infer<typeof manifestSchema> =>
      manifestSchema.safeParse(parseJson(read(...folder, "package.json"))).data ?? {};
    const { dependencies, devDependencies } = manifest();
    return manifest("node_modules", name).version ?? dependencies?.[name] ?? devDependencies?.[name];
  });
}

/** The version of Python that a file's project pins, or the least that it allows. */
export function pythonVersion(file: string): Version | undefined {
  return firstVersion(
    file,
    (read) => read(".python-version") || /^requires-python\s*=\s*["'](.*)/m.exec(read("pyproject.toml"))?.[1],
  );
}

/** Reads a file by its path within one folder, and gives "" if there is no such file. */
type ReadInFolder = (...segments: string[]) => string;

/** The version that the nearest folder above a file states. */
function firstVersion(file: string, stated: (read: ReadInFolder) => string | undefined): Version | undefined {
  const project = projectOnDisk(file);
  for (const folder of foldersOf(project, file)) {
    const range = stated((...segments) => project.read(path.join(folder, ...segments)) ?? "");
    const [, major, minor = "0"] = LOWER_BOUND.exec(range ?? "") ?? [];
    if (major) return [Number(major), Number(minor)];
  }
  return undefined;
}
