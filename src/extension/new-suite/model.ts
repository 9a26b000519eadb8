import * as vscode from "vscode";
import { environmentKey } from "../../models/keys";
import { LOCAL, modelSchema, OPENAI_URL } from "../../models/setting";
import type { SuiteDraft } from "../../suite/schema";
import { askForUrl } from "../keys";
import type { Services } from "../services";
import { defaults } from "../settings";

type Model = NonNullable<SuiteDraft["model"]>;
type Choice = vscode.QuickPickItem & { choose(): Promise<Model | undefined> };

const LAST_MODEL = "lastModel";
/** An endpoint lists these beside its chat models. */
const NOT_FOR_CHAT = /embed|whisper|tts|dall-e|moderation|transcribe|realtime|image|audio/i;

export async function askModel(services: Services, title: string): Promise<Model | undefined> {
  const { model, baseUrl, trusted } = defaults();
  const last = modelSchema.safeParse(services.memory.get(LAST_MODEL)).data;
  const choices: (Choice | false | undefined)[] = [
    model !== undefined && { label: model, description: "from your settings", choose: async () => model },
    trusted &&
      last?.name !== undefined &&
      last.name !== model && {
        label: last.name,
        description: `used last, at ${last.baseUrl}`,
        choose: async () => last,
      },
    (trusted || baseUrl === undefined) && {
      label: "OpenAI…",
      description: "needs a key",
      choose: () => askName(services, title, OPENAI_URL),
    },
    trusted && {
      label: "Another endpoint…",
      description: "Ollama, LM Studio, llama.cpp, vLLM, OpenRouter, or any that is OpenAI-compatible",
      async choose() {
        const url = await askForUrl(title, baseUrl ?? "http://127.0.0.1:8080/v1");
        return url && askName(services, title, url);
      },
    },
    {
      label: "The embedded model",
      description: "no key and no server, after a one-time download",
      choose: async () => LOCAL,
    },
    trusted && { label: "A GGUF file…", description: "runs in process", choose: () => askFile(title) },
  ];
  const placeHolder = "The model that runs this prompt in production";
  const choice = await vscode.window.showQuickPick(
    choices.filter((each) => !!each),
    { title, placeHolder, ignoreFocusOut: true },
  );
  return choice?.choose();
}

/** Offers the endpoint's own list of models, and asks for a key if it wants one. */
async function askName({ keys, runner, memory }: Services, title: string, baseUrl: string): Promise<Model | undefined> {
  const list = (key: string | undefined): Thenable<string[] | "needs-key"> =>
    vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: `Asking ${baseUrl} for its models` },
      () => runner.inWorker(({ api }) => api.listModels(baseUrl, key)),
    );
  let listed = await list((await keys.get(baseUrl)) ?? environmentKey(baseUrl, process.env));
  if (listed === "needs-key") {
    const key = await keys.ask(baseUrl);
    if (!key) return undefined;
    listed = await list(key);
  }
  const names = listed === "needs-key" ? [] : listed.filter((name) => !NOT_FOR_CHAT.test(name));
  const other = "Another name…";
  const picked =
    names.length === 0
      ? other
      : await vscode.window.showQuickPick([...names, other], {
          title,
          placeHolder: `Models at ${baseUrl}`,
          ignoreFocusOut: true,
        });
  const prompt =
    names.length > 0
      ? "The model's name"
      : `${baseUrl} ${listed === "needs-key" ? "refused the key" : "gave no list of models"}. Type the model's name to go on.`;
  const name =
    picked === other ? (await vscode.window.showInputBox({ title, prompt, ignoreFocusOut: true }))?.trim() : picked;
  if (!name) return undefined;
  await memory.update(LAST_MODEL, { name, baseUrl });
  return baseUrl === OPENAI_URL && defaults().baseUrl === undefined ? name : { name, baseUrl };
}

async function askFile(title: string): Promise<Model | undefined> {
  const [file] = (await vscode.window.showOpenDialog({ title, filters: { "GGUF model": ["gguf"] } })) ?? [];
  return file && { provider: "local", path: file.fsPath };
}
