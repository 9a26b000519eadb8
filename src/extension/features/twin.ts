import * as vscode from "vscode";
import { defaults } from "../settings";
import { saveSuite } from "../suites/files";
import type { Behaviour } from "../webviews/page";

export const twin: Behaviour = (services, page) => async (message) => {
  if (message.type === "copy") await vscode.env.clipboard.writeText(message.text);
  if (message.type !== "search") return;
  await saveSuite(services, page.suite);
  const found = await page.work("Loading the model", (api) => api.findTwin(page.suite, message.settings, defaults()));
  if (found) page.post({ type: "twin", twin: found });
};
