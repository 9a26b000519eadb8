import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { mayBeInUse } from "../../base/files/rename";
import { parseJson } from "../../base/json";
import { sum } from "../../base/lists";
import { codeOf } from "../../base/problem";
import type { Reply } from "../../providers/provider";
import { replySchema } from "../../runs/events";

const FORMAT = "v1";
export const CACHE_MEGABYTES = 200;
/** A trim leaves this share of the limit, so that the next reply does not cause another trim. */
const AFTER_TRIM = 0.8;

export interface CacheStatistics {
  folder: string;
  replies: number;
  bytes: number;
  limitBytes: number;
  inputTokens: number;
  outputTokens: number;
}

/**
 * Replies by content, shared by all runs of a store. Each shard is append-only lines of `KEY JSON`, so two processes
 * can write at once. A torn line, or one that is added while its shard is trimmed, costs one reply and never gives a
 * wrong one.
 */
export class Cache {
  private readonly folder: string;
  private readonly limitBytes: number;
  private readonly shards = new Map<string, Map<string, string>>();
  /** The bytes that may be written before the folder's size is measured again. Other processes write too. */
  private unchecked = 0;

  constructor(store: string, megabytes = CACHE_MEGABYTES) {
    this.folder = path.join(store, "cache", FORMAT);
    this.limitBytes = megabytes * 1e6;
  }

  get(key: string): Reply | undefined {
    const stored = this.shard(key).get(key);
    return stored === undefined ? undefined : replySchema.safeParse(parseJson(stored)).data;
  }

  /** The journal has the reply, so a cache that cannot be written is no reason to stop. */
  put(key: string, reply: Reply): void {
    // The line end comes first, and so closes a line that a killed process left open.
    const line = `\n${key} ${JSON.stringify(reply)}`;
    try {
      if (this.unchecked === 0) mkdirSync(this.folder, { recursive: true });
      appendFileSync(this.fileFor(key), line);
      this.unchecked -= Buffer.byteLength(line);
      if (this.unchecked < 0) this.unchecked = Math.min(this.limitBytes - this.trim(), this.limitBytes / 20);
    } catch (error) {
      if (codeOf(error) === undefined) throw error;
      // The folder may have been removed.
      this.unchecked = 0;
    }
  }

  statistics(): CacheStatistics {
    const { folder, limitBytes } = this;
    const totals = { folder, replies: 0, bytes: this.bytes(), limitBytes, inputTokens: 0, outputTokens: 0 };
    for (const file of this.files()) {
      for (const stored of entriesIn(file).values()) {
        const reply = replySchema.safeParse(parseJson(stored)).data;
        totals.replies += reply ? 1 : 0;
        totals.inputTokens += reply?.inputTokens ?? 0;
        totals.outputTokens += reply?.outputTokens ?? 0;
      }
    }
    return totals;
  }

  clear(): void {
    for (const file of this.files()) rmSync(file, { force: true });
    this.shards.clear();
  }

  /** Over the limit, every shard loses the same share of its bytes, oldest first. Returns the size that is left. */
  private trim(): number {
    const size = this.bytes();
    if (size <= this.limitBytes) return size;
    const dropped = 1 - (AFTER_TRIM * this.limitBytes) / size;
    for (const file of this.files()) {
      try {
        dropOldest(file, dropped);
      } catch (error) {
        // Windows cannot replace a shard that another run has open. It waits for the next trim.
        if (!mayBeInUse(error)) throw error;
      }
    }
    return this.bytes();
  }

  private files(): string[] {
    return unlessGone(() => readdirSync(this.folder), []).map((name) => path.join(this.folder, name));
  }

  private bytes(): number {
    return sum(this.files().map((file) => statSync(file, { throwIfNoEntry: false })?.size ?? 0));
  }

  private fileFor(key: string): string {
    return `${this.folder}${path.sep}${key.slice(0, 2)}.log`;
  }

  private shard(key: string): Map<string, string> {
    const name = key.slice(0, 2);
    const shard = this.shards.get(name) ?? entriesIn(this.fileFor(key));
    this.shards.set(name, shard);
    return shard;
  }
}

function dropOldest(file: string, share: number): void {
  const content = unlessGone(() => readFileSync(file), Buffer.alloc(0));
  const from = content.indexOf("\n", Math.ceil(content.length * share));
  if (from < 0 || !file.endsWith(".log")) {
    rmSync(file, { force: true });
    return;
  }
  const draft = `${file}.${process.pid}-${threadId}`;
  try {
    writeFileSync(draft, content.subarray(from));
    unlessGone(() => renameSync(draft, file), undefined);
  } finally {
    rmSync(draft, { force: true });
  }
}

function entriesIn(file: string): Map<string, string> {
  const lines = unlessGone(() => readFileSync(file, "utf8"), "").split("\n");
  return new Map(lines.map((line) => [line.slice(0, line.indexOf(" ")), line.slice(line.indexOf(" "))]));
}

/** Another process may clear the cache at any time. */
function unlessGone<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    if (codeOf(error) === "ENOENT") return otherwise;
    throw error;
  }
}
