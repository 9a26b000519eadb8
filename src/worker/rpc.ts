import type { Location } from "../base/problem";
import type { ProgressUpdate, RunPreview } from "../engine/execution/shell";
import type { Texts } from "../prompts/part";
import type { Download } from "../providers/local";
import type { Permission } from "../providers/permission";
import type { UserDefaults } from "../providers/settings/resolve";
import type { EditorReply, EditorRequest } from "../providers/vscode/protocol";
import type { Proposed } from "../runs/events";

/** What passes between the extension host and a worker thread, whatever the feature. */

// Host → worker

export interface WorkerCall {
  feature: string;
  method: string;
  args: unknown[];
  /** The user's settings at the time of the call. */
  defaults: UserDefaults;
}

/** A thrown error loses its class and fields between threads, so a `Problem` crosses as data. */
export type CallResult = { value: unknown } | { problem: { reason: string; location: Location | undefined } };

export interface WorkerRpc {
  call(call: WorkerCall): Promise<CallResult>;
  /** Stops the worker's run or task gracefully. A run treats every reason but `WINDOW_CLOSED` as the user's Stop. */
  stop(reason?: string): void;
}

// Worker → host

export interface RelayedRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body: string | Uint8Array<ArrayBuffer> | undefined;
  redirect: RequestInit["redirect"];
}

export type Relayed<T> = { value: T } | { failure: { message: string; code: string | undefined } };

/** HTTP goes through the host, because only the host's `fetch` honours the user's proxy and certificates. */
export interface RelayApi {
  request(id: number, request: RelayedRequest): Promise<Relayed<{ status: number; headers: [string, string][] }>>;
  /** The next chunk of a response's body, or `undefined` at its end. */
  read(id: number): Promise<Relayed<Uint8Array | undefined>>;
  cancel(id: number): void;
}

/** What a worker asks of the editor and its user, and what it tells them. */
export interface HostHandlers {
  allow(permissions: Permission[]): Promise<boolean>;
  askEditor(id: number, request: EditorRequest): Promise<EditorReply>;
  cancelEditor(id: number): void;
  confirm(preview: RunPreview): Promise<boolean>;
  goOn(caution: string): Promise<boolean>;
  approve(proposal: Proposed): Promise<Texts | null>;
  storedKey(baseUrl: string, needed: boolean): Promise<string | undefined>;
  allowDownload(downloads: Download[]): Promise<boolean>;
  downloading(progress: { what: string; done: number; total: number }): void;
  report(event: ProgressUpdate): void;
  /** The run's journal has been opened. The host reads everything else about the run from that journal. */
  opened(folder: string): void;
}

export type HostRpc = RelayApi & HostHandlers;
