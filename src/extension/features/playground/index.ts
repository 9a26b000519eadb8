import type { WorkerApi } from "../../../worker/api";
import { fromPlaygroundSchema, type ToPlayground } from "../../../worker/messages/playground";
import type { EditorFeature } from "../../feature";
import type { SuiteResolver } from "../../suites/resolver";
import type { Page } from "../../webviews/page";
import type { Pages } from "../../webviews/pages";
import { connectPlayground } from "./page";

interface Dependencies {
  worker: WorkerApi;
  suites: SuiteResolver;
  pages: Pages;
}

export function playgroundFeature({ worker, suites, pages }: Dependencies): EditorFeature {
  const openPage = pages.register({
    kind: "playground",
    title: "Playground",
    incoming: fromPlaygroundSchema,
    connect: (page: Page<ToPlayground>) => connectPlayground(page, worker),
  });
  return {
    commands: {
      "burnish.playground": { run: suites.command({ cases: "none" }, openPage) },
    },
  };
}
