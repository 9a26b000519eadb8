import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Mock, onTestFinished, vi } from "vitest";
import type { Download, LocalModelContext } from "../../../src/providers/local";
import { type MockHub, startMockHub } from "./mock-hub";

export interface User extends LocalModelContext {
  home: string;
  hub: MockHub;
  allowDownload: Mock<(downloads: Download[]) => Promise<boolean>>;
  onDownload: Mock<LocalModelContext["onDownload"]>;
}

export function temporaryFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "burnish local ")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Someone with an empty cache who agrees to every download. */
export async function newUser(): Promise<User> {
  const home = temporaryFolder();
  const hub = await startMockHub();
  return {
    home,
    hub,
    fetch,
    env: { BURNISH_HOME: home, HF_ENDPOINT: hub.url },
    signal: new AbortController().signal,
    allowDownload: vi.fn(async () => true),
    onDownload: vi.fn(),
  };
}
