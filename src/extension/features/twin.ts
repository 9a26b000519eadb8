import * as vscode from "vscode";
import type { WorkerApi } from "../../worker/api";
import { type FromTwin, fromTwinSchema, type ToTwin } from "../../worker/messages/twin";
import type { EditorFeature } from "../feature";
import { saveSuite } from "../suites/files";
import type { SuiteResolver } from "../suites/resolver";
import type { PageDefinition, Pages } from "../webviews/pages";

interface Dependencies {
  worker: WorkerApi;
  suites: SuiteResolver;
  pages: Pages;
}

export function twinFeature({ worker, suites, pages }: Dependencies): EditorFeature {
  const openPage = pages.register(twinPage(worker));
  return {
    commands: {
      "burnish.findTwin": {
        run: suites.command({ cases: "none" }, openPage),
        more: ["Search", "A much shorter text that the embedded model answers alike"],
      },
    },
  };
}

function twinPage(worker: WorkerApi): PageDefinition<FromTwin, ToTwin> {
  return {
    kind: "twin",
    title: "Twin",
    incoming: fromTwinSchema,
    connect: (page) => async (message) => {
      if (message.type === "copy") await vscode.env.clipboard.writeText(message.text);
      if (message.type !== "search") return;
      await saveSuite(worker, page.suite);
      const twin = await page.runTask(
        "Loading the model",
        (api) => api.twin.find(page.suite, message.settings),
        (event) => event.kind === "curve" && page.post({ type: "progress", curve: event.curve, text: event.text }),
      );
      if (twin) page.post({ type: "twin", twin });
    },
  };
}
