import * as vscode from "vscode";
import type { EditorFeature } from "../../feature";
import { REQUEST_SCHEME } from "../../ids";
import type { SuiteResolver } from "../../suites/resolver";
import { actionSchema, PREVIEW_COMMAND } from "./lenses";
import type { RequestViews } from "./views";

interface Dependencies {
  suites: SuiteResolver;
  requests: RequestViews;
}

export function previewFeature({ suites, requests }: Dependencies): EditorFeature {
  const show = suites.command({ cases: "none" }, (suite) => requests.show(suite));
  /** Also takes the action of a preview's lens. With a preview in the active editor, it shows that suite's request again. */
  const run = (argument: unknown): unknown => {
    const action = actionSchema.safeParse(argument).data;
    if (action) return requests.act(action);
    const active = argument === undefined ? vscode.window.activeTextEditor?.document.uri : undefined;
    return show(active?.scheme === REQUEST_SCHEME ? vscode.Uri.file(active.query) : argument);
  };
  return { commands: { [PREVIEW_COMMAND]: { run, more: ["Check", "What is sent for a case. It calls no model"] } } };
}
