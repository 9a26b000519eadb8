import * as vscode from "vscode";
import { baseUrlSchema } from "../../providers/endpoint/base-url";
import { KEY_SHAPE } from "../../providers/endpoint/keys";
import { addressFor, normalUrl, OPENAI_URL, presetAt } from "../../providers/endpoint/presets";
import { defaults } from "../settings";

const LAST_ENDPOINT = "lastEndpoint";

export async function askForUrl(title: string, value: string): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title,
    value,
    prompt: "The base URL of an OpenAI-compatible endpoint. It usually ends in /v1.",
    ignoreFocusOut: true,
    validateInput: (url) => baseUrlSchema.safeParse(url.trim()).error?.issues[0]?.message,
  });
  return typed === undefined ? undefined : normalUrl(typed.trim());
}

/** API keys in VS Code's SecretStorage, each under the one endpoint that it may be sent to. */
export class KeyStore {
  constructor(
    private readonly secrets: vscode.SecretStorage,
    private readonly memory: vscode.Memento,
  ) {}

  /** The endpoint that the user set up last, which the next question about an endpoint starts from. */
  lastEndpoint(): string | undefined {
    return this.memory.get<string>(LAST_ENDPOINT) ?? defaults().baseUrl;
  }

  async rememberEndpoint(baseUrl: string): Promise<void> {
    await this.memory.update(LAST_ENDPOINT, baseUrl);
  }

  async get(baseUrl: string): Promise<string | undefined> {
    return this.secrets.get(`key ${baseUrl}`);
  }

  /** Asks for a key and stores it. An empty answer removes the stored one. */
  async ask(baseUrl: string, why = ""): Promise<string | undefined> {
    const typed = await vscode.window.showInputBox({
      title: `Burnish: API key for ${baseUrl}`,
      prompt:
        `${why} A key is kept in VS Code's secret storage and sent only to this endpoint. Leave it empty to remove a stored one.`.trim(),
      password: true,
      ignoreFocusOut: true,
      validateInput: (key) =>
        KEY_SHAPE.test(key.trim()) ? undefined : "A key has no spaces or accents. Paste it again.",
    });
    const key = typed?.trim();
    if (key) await this.secrets.store(`key ${baseUrl}`, key);
    else if (key === "") await this.secrets.delete(`key ${baseUrl}`);
    return key || undefined;
  }

  async edit(): Promise<void> {
    const typed = await askForUrl("Burnish: Which endpoint is the key for?", this.lastEndpoint() ?? OPENAI_URL);
    const baseUrl = typed && addressFor(presetAt(typed), typed);
    if (baseUrl && (await this.ask(baseUrl))) vscode.window.showInformationMessage(`Stored the key for ${baseUrl}.`);
  }
}
