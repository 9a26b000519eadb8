import * as vscode from "vscode";
import { digest } from "../../base/digest";
import type { Permission } from "../../providers/permission";
import type { KeyStore } from "./keys";

const ALLOWED = "allowed";

/** The endpoints and commands that the user has agreed to. Only digests are kept, since a command line may hold a key. */
export class Consent {
  constructor(
    private readonly memory: vscode.Memento,
    private readonly keys: KeyStore,
  ) {}

  /** Asks for each permission that the user has not given yet. Resolves with whether the run may go on. */
  async allow(named: readonly Permission[]): Promise<boolean> {
    const fresh = new Map<string, Permission>();
    for (const permission of named) if (!(await this.isKnown(permission))) fresh.set(idOf(permission), permission);
    if (fresh.size === 0) return true;
    const permissions = [...fresh.values()];
    const what = permissions.some(({ kind }) => kind === "command") ? "run a command" : "use a new endpoint";
    const detail = [...permissions.map(described), "You are asked once for each."].join("\n\n");
    if (!(await vscode.window.showWarningMessage(`Allow this suite to ${what}?`, { modal: true, detail }, "Allow")))
      return false;
    for (const permission of permissions) await this.grant(permission);
    return true;
  }

  async grant(permission: Permission): Promise<void> {
    await this.memory.update(ALLOWED, [...new Set([...this.allowed(), idOf(permission)])]);
  }

  async forget(): Promise<void> {
    await this.memory.update(ALLOWED, undefined);
    vscode.window.showInformationMessage(
      "Burnish will ask again before a suite runs a command, or uses an endpoint that has no stored key.",
    );
  }

  /** Storing a key for an endpoint permits that endpoint. It does not permit sending it an environment variable. */
  private async isKnown(permission: Permission): Promise<boolean> {
    if (this.allowed().includes(idOf(permission))) return true;
    return (
      permission.kind === "endpoint" &&
      permission.apiKeyEnv === undefined &&
      (await this.keys.get(permission.baseUrl)) !== undefined
    );
  }

  private allowed(): string[] {
    return this.memory.get<string[]>(ALLOWED, []);
  }
}

function idOf(permission: Permission): string {
  return digest(
    permission.kind === "endpoint"
      ? [permission.kind, permission.baseUrl, permission.apiKeyEnv]
      : [permission.kind, permission.command, permission.folder],
  );
}

function described(permission: Permission): string {
  if (permission.kind === "command")
    return `It runs this with your rights${permission.folder ? `, in ${permission.folder}` : ""}:\n${permission.command}`;
  const key = permission.apiKeyEnv === undefined ? "" : `, with the secret in ${permission.apiKeyEnv},`;
  return `Your prompt and cases go${key} to:\n${permission.baseUrl}`;
}
