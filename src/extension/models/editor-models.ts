import * as vscode from "vscode";
import { messageOf, suggest } from "../../base/problem";
import { estimateTokens } from "../../base/text/tokens";
import type { Fault } from "../../providers/call-error";
import type { EditorReply, EditorRequest } from "../../providers/vscode/protocol";
import type { HostHandlers } from "../../worker/rpc";
import { ifSupported } from "../workbench/optional-api";

const JUSTIFICATION = "Burnish tests your prompt on your cases, and proposes better ones.";

export function nameOfModel({ vendor, id }: vscode.LanguageModelChat): string {
  return `${vendor}/${id}`;
}

/** Answers one worker's calls to VS Code's own models, until `ended` aborts. */
export function serveEditorModels(ended: AbortSignal): Pick<HostHandlers, "askEditor" | "cancelEditor"> {
  const open = new Map<number, vscode.CancellationTokenSource>();
  ended.addEventListener("abort", () => {
    for (const source of open.values()) source.cancel();
  });
  return {
    async askEditor(id, request) {
      const source = new vscode.CancellationTokenSource();
      open.set(id, source);
      try {
        return await ask(request, source);
      } catch (error) {
        return failure(error, request.model);
      } finally {
        open.delete(id);
        source.dispose();
      }
    },
    cancelEditor: (id) => open.get(id)?.cancel(),
  };
}

/** None, in an editor that has no API for language models. */
export async function chatModels(): Promise<vscode.LanguageModelChat[]> {
  return (await ifSupported(() => vscode.lm.selectChatModels())) ?? [];
}

async function ask(request: EditorRequest, source: vscode.CancellationTokenSource): Promise<EditorReply> {
  const { model: name, temperature, maxTokens = Number.POSITIVE_INFINITY } = request;
  const models = await chatModels();
  const model =
    models.find((each) => nameOfModel(each) === name) ??
    models.find(({ id }) => id === name) ??
    models.find(({ family }) => family === name);
  if (!model) {
    const fix =
      suggest(name, models.map(nameOfModel)) ||
      "Sign in to GitHub Copilot, or install an extension that brings models.";
    return { fault: "fatal", message: `VS Code has no model "${name}". ${fix}` };
  }
  const { User, Assistant } = vscode.LanguageModelChatMessage;
  const messages = request.messages.map(({ role, content }) => (role === "user" ? User(content) : Assistant(content)));
  const options = { justification: JUSTIFICATION, modelOptions: { temperature } };
  let text = "";
  for await (const piece of (await model.sendRequest(messages, options, source.token)).text) {
    text += piece;
    // The API has no limit on a reply, so the reply is cut off here.
    if (Number.isFinite(maxTokens) && estimateTokens(text) > maxTokens) {
      source.cancel();
      return { text, cutOff: true };
    }
  }
  return { text, cutOff: false };
}

function failure(error: unknown, model: string): EditorReply {
  const code = error instanceof vscode.LanguageModelError ? error.code : undefined;
  const said = `${model} failed: ${messageOf(error)}`.replace(/\.?$/, ".");
  if (code === "NoPermissions")
    return { fault: "fatal", message: `${said} Allow Burnish to use it, in the Accounts menu, then resume.` };
  const kinds: [RegExp, Fault][] = [
    [/^NotFound|quota|allowance|not supported/i, "fatal"],
    [/^Blocked|rate.?limit/i, "limited"],
    [/token limit|too (?:long|large)|context/i, "too-long"],
    [/filtered|off.topic/i, "request"],
  ];
  return { fault: kinds.find(([words]) => words.test(`${code} ${said}`))?.[1] ?? "transient", message: said };
}
