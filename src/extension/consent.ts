import * as vscode from "vscode";
import { digest } from "../base/digest";
import type { Reach } from "../models/source";
import type { Keys } from "./keys";

const ALLOWED = "allowed";

/** The endpoints and commands that the user has agreed to. Only digests are kept, since a command line may hold a key. */
export class Consent {
  constructor(
    private readonly memory: vscode.Memento,
    private readonly keys: Keys,
  ) {}

  /** Asks about all that a suite names for the first time. Says whether the run may go on. */
  async allow(named: readonly Reach[]): Promise<boolean> {
    const fresh = new Map<string, Reach>();
    for (const reach of named) if (!(await this.isKnown(reach))) fresh.set(idOf(reach), reach);
    if (fresh.size === 0) return true;
    const reaches = [...fresh.values()];
    const what = reaches.some(({ kind }) => kind === "command") ? "run a command" : "use a new endpoint";
    const detail = [...reaches.map(described), "You are asked once for each."].join("\n\n");
    if (!(await vscode.window.showWarningMessage(`Allow this suite to ${what}?`, { modal: true, detail }, "Allow")))
      return false;
    for (const reach of reaches) await this.grant(reach);
    return true;
  }

  async grant(reach: Reach): Promise<void> {
    await this.memory.update(ALLOWED, [...new Set([...this.allowed(), idOf(reach)])]);
  }

  async forget(): Promise<void> {
    await this.memory.update(ALLOWED, undefined);
    vscode.window.showInformationMessage(
      "Burnish will ask again before a suite runs a command, or uses an endpoint that has no stored key.",
    );
  }

  /** To store a key for an endpoint is to choose it. That says nothing of sending it a variable. */
  private async isKnown(reach: Reach): Promise<boolean> {
    if (this.allowed().includes(idOf(reach))) return true;
    return (
      reach.kind === "endpoint" && reach.apiKeyEnv === undefined && (await this.keys.get(reach.baseUrl)) !== undefined
    );
  }

  private allowed(): string[] {
    return this.memory.get<string[]>(ALLOWED, []);
  }
}

function idOf(reach: Reach): string {
  return digest(
    reach.kind === "endpoint"
      ? [reach.kind, reach.baseUrl, reach.apiKeyEnv]
      : [reach.kind, reach.command, reach.folder],
  );
}

function described(reach: Reach): string {
  if (reach.kind === "command")
    return `It runs this with your rights${reach.folder ? `, in ${reach.folder}` : ""}:\n${reach.command}`;
  const key = reach.apiKeyEnv === undefined ? "" : `, with the secret in ${reach.apiKeyEnv},`;
  return `Your prompt and cases go${key} to:\n${reach.baseUrl}`;
}
