import * as z from "zod";
import { parseJson } from "../../../base/json";
import { foldersAbove, settingsText } from "../outlines/modules";

const ranges = z.record(z.string(), z.string()).optional();
const manifestSchema = z.object({ version: z.string().optional(), dependencies: ranges, devDependencies: ranges });

export type Version = [major: number, minor: number];

/** The version of a package that a file gets: the installed one, or the least that its nearest package.json allows. */
export function packageVersion(file: string, name: string): Version | undefined {
  const manifest = (...folder: string[]): z.infer<typeof manifestSchema> =>
    manifestSchema.safeParse(parseJson(settingsText(...folder, "package.json"))).data ?? {};
  return firstVersion(file, (folder) => {
    const { dependencies, devDependencies } = manifest(folder);
    return manifest(folder, "node_modules", name).version ?? dependencies?.[name] ?? devDependencies?.[name];
  });
}

/** The version of Python that a file's project pins, or the least that it allows. */
export function pythonVersion(file: string): Version | undefined {
  return firstVersion(
    file,
    (folder) =>
      settingsText(folder, ".python-version") ||
      /^requires-python\s*=\s*["'](.*)/m.exec(settingsText(folder, "pyproject.toml"))?.[1],
  );
}

function firstVersion(file: string, stated: (folder: string) => string | undefined): Version | undefined {
  for (const folder of foldersAbove(file)) {
    const [, major, minor = "0"] = /^[\^~>=v\s]*(\d+)(?:\.(\d+))?/.exec(stated(folder) ?? "") ?? [];
    if (major) return [Number(major), Number(minor)];
  }
  return undefined;
}
