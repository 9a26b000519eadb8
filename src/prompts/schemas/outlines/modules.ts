import { existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { parse } from "jsonc-parser";
import * as z from "zod";

const tsconfigSchema = z.object({
  extends: z.string().optional().catch(undefined),
  compilerOptions: z
    .object({ baseUrl: z.string().optional(), paths: z.record(z.string(), z.array(z.string())).optional() })
    .optional(),
});

/** A file's folder and those above it, up to the root of its repository. */
export function foldersAbove(file: string): string[] {
  const folder = path.dirname(path.resolve(file));
  const isTop = folder === path.dirname(folder) || existsSync(path.join(folder, ".git"));
  return [folder, ...(isTop ? [] : foldersAbove(folder))];
}

/** The text of a project's small settings file, or "" if there is none to read. */
export function settingsText(...segments: string[]): string {
  try {
    return readFileSync(path.join(...segments), "utf8");
  } catch {
    return "";
  }
}

/** The project's file for a Python module. An installed package has none. */
export function pythonModule(importer: string, module: string): string | undefined {
  const dots = /^\.*/.exec(module)?.[0].length ?? 0;
  const roots =
    dots > 0
      ? [path.resolve(importer, "../".repeat(dots))]
      : foldersAbove(importer)
          .filter((folder) => !existsSync(path.join(folder, "__init__.py")))
          .flatMap((folder) => [folder, path.join(folder, "src")]);
  const stems = roots.map((root) => path.join(root, ...module.slice(dots).split(".")));
  return stems.flatMap((stem) => [path.join(stem, "__init__.py"), `${stem}.py`]).find(isFile);
}

/** The project's file for a relative import, or for one that its tsconfig.json maps. */
export function scriptModule(importer: string, module: string): string | undefined {
  const config = foldersAbove(importer)
    .flatMap((folder) => ["tsconfig.json", "jsconfig.json"].map((name) => path.join(folder, name)))
    .find(isFile);
  const stems = module.startsWith(".") ? [path.resolve(importer, "..", module)] : config ? mapped(config, module) : [];
  const endings = ["ts", "tsx", "mts", "js", "jsx", "mjs"].flatMap((each) => [`.${each}`, `${path.sep}index.${each}`]);
  // TypeScript names a module by the file that it compiles to.
  const files = stems.flatMap((stem) => [
    stem.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    stem,
    ...endings.map((ending) => stem + ending),
  ]);
  return files.find((file) => /\.[cm]?[jt]sx?$/.test(file) && isFile(file));
}

function mapped(config: string, module: string, seen: readonly string[] = []): string[] {
  const { extends: parent, compilerOptions = {} } = tsconfigSchema.safeParse(parse(settingsText(config))).data ?? {};
  const { baseUrl, paths } = compilerOptions;
  const base = path.resolve(config, "..", baseUrl ?? ".");
  const aliased = Object.entries(paths ?? {}).flatMap(([pattern, targets]) => {
    const [head = "", tail] = pattern.split("*");
    const fits = tail === undefined ? module === head : module.startsWith(head) && module.endsWith(tail);
    const middle = module.slice(head.length, module.length - (tail ?? "").length);
    return fits ? targets.map((target) => path.resolve(base, target.split("*").join(middle))) : [];
  });
  const next = !paths && parent?.startsWith(".") && path.resolve(config, "..", parent.replace(/(\.json)?$/, ".json"));
  const inherited = next && !seen.includes(next) ? mapped(next, module, [...seen, config]) : [];
  return [...aliased, ...inherited, ...(baseUrl === undefined ? [] : [path.join(base, module)])];
}

function isFile(file: string): boolean {
  return existsSync(file) && statSync(file).isFile();
}
