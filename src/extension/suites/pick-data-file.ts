import path from "node:path";
import * as vscode from "vscode";
import { DATA_EXTENSIONS } from "../../cases/extensions";
import type { WorkerApi } from "../../worker/api";

const MOST_FILES = 500;
/** Files that are left out of the list: suites, manifests, lock files and tools' settings. Browse still reaches them. */
const NOT_CASES =
  /^\.|\.burnish\.ya?ml$|[.-]lock\.\w+$|^(?:package|[tj]sconfig.*|biome|composer|pnpm-workspace|(?:docker-)?compose.*)\.\w+$/i;

interface DataFileQuestion<T> {
  title: string;
  placeHolder: string;
  /** The file that the cases are for. */
  near: string;
  /** The columns that the right file is likely to have. */
  columns?: readonly string[];
  /** Items to list above the files. */
  first?: T[];
}

/** Lists the workspace's data files, the likeliest first, and then the `others`. */
export async function pickDataFile<T extends vscode.QuickPickItem>(
  worker: WorkerApi,
  { title, placeHolder, near, columns = [], first = [] }: DataFileQuestion<T>,
  others: T[] = [],
): Promise<string | T | undefined> {
  const found = await vscode.workspace.findFiles(
    `**/*.{${DATA_EXTENSIONS.join(",")}}`,
    "**/{node_modules,.burnish,.git,.github,.vscode,.venv}/**",
    MOST_FILES,
  );
  const paths = found.map(({ fsPath }) => fsPath).filter((file) => !NOT_CASES.test(path.basename(file)));
  const files = (await worker.suite.rankDataFiles(paths, near, columns)).map(({ file, about }) => ({
    file,
    label: path.basename(file),
    description: [path.dirname(vscode.workspace.asRelativePath(file)), about]
      .filter((each) => each && each !== ".")
      .join(" · "),
  }));
  const browse = { label: "$(folder-opened) Browse…" };
  const options = { title, placeHolder, ignoreFocusOut: true, matchOnDescription: true };
  const choice = await vscode.window.showQuickPick([...first, ...files, ...others, browse], options);
  if (choice !== browse)
    return files.find((item) => item === choice)?.file ?? [...first, ...others].find((item) => item === choice);
  const defaultUri = vscode.Uri.file(path.dirname(near));
  return (await vscode.window.showOpenDialog({ title, defaultUri, filters: { Cases: [...DATA_EXTENSIONS] } }))?.[0]
    ?.fsPath;
}
