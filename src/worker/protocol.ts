import * as z from "zod";
import type { Location } from "../base/problem";
import type { Preview, RunOptions } from "../jobs/job";
import type { Download } from "../models/local";
import type { Defaults } from "../models/resolve";
import { eventSchema, type Started } from "../runs/events";

/** Every message between the extension host, the worker and the webview. */

// Host → worker

export type Task =
  { kind: "start"; job: Started["job"]; suite: string; options: RunOptions } | { kind: "resume"; folder: string };

/** A `Problem` crosses threads as data, so that it keeps its place. */
export type Done<T> = { value: T } | { problem: { reason: string; location: Location | undefined } };

export interface WorkerApi {
  /** Resolves with the run's folder once it has ended, or `undefined` if the user declined it. */
  run(task: Task, defaults: Defaults): Promise<Done<string | undefined>>;
  stop(): void;
  describeData(file: string): Promise<Done<{ columns: string[]; rows: number }>>;
  listModels(baseUrl: string, key: string | undefined): Promise<string[] | "needs-key">;
}

// Worker → host

export interface RelayedRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body: string | undefined;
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

export interface ShellApi {
  confirm(preview: Preview): Promise<boolean>;
  storedKey(baseUrl: string, needed: boolean): Promise<string | undefined>;
  allowDownload(downloads: Download[]): Promise<boolean>;
  downloading(progress: { what: string; done: number; total: number }): void;
  /** The run's journal is being written. The host learns all else about the run from it. */
  opened(folder: string): void;
}

export type HostApi = RelayApi & ShellApi;

// Host → webview

export const toPanelSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("events"),
    events: z.array(eventSchema),
    /** Who is running it: this window, which can stop it, another process, or nobody. */
    runner: z.enum(["here", "elsewhere", "none"]),
  }),
  z.object({ type: z.literal("unreadable"), message: z.string() }),
]);
export type ToPanel = z.infer<typeof toPanelSchema>;

// Webview → host

export const fromPanelSchema = z.discriminatedUnion("type", [
  z.object({ type: z.enum(["ready", "stop", "resume", "open-suite"]) }),
  z.object({ type: z.enum(["review", "apply"]), candidate: z.int() }),
]);
export type FromPanel = z.infer<typeof fromPanelSchema>;

/** What VS Code keeps of a panel across a reload. */
export const panelStateSchema = z.object({ folder: z.string(), selected: z.int().optional() });
export type PanelState = z.infer<typeof panelStateSchema>;
