import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { parseJson } from "../base/json";
import { codeOf } from "../base/problem";
import { replySchema } from "../runs/events";
import type { Reply } from "./provider";

const FORMAT = "v1";

/**
 * Replies by content, shared by all runs of a store. Each shard is append-only lines of `KEY JSON`,
 * so two processes can write at once, and a torn line costs one reply.
 */
export class Cache {
  private readonly folder: string;
  private readonly shards = new Map<string, Map<string, string>>();

  constructor(store: string) {
    this.folder = path.join(store, "cache", FORMAT);
    mkdirSync(this.folder, { recursive: true });
  }

  get(key: string): Reply | undefined {
    const stored = this.shard(key).get(key);
    return stored === undefined ? undefined : replySchema.safeParse(parseJson(stored)).data;
  }

  put(key: string, reply: Reply): void {
    // The line end comes first, and so closes a line that a killed process left open.
    appendFileSync(this.fileFor(key), `\n${key} ${JSON.stringify(reply)}`);
  }

  private fileFor(key: string): string {
    return path.join(this.folder, `${key.slice(0, 2)}.log`);
  }

  private shard(key: string): Map<string, string> {
    const file = this.fileFor(key);
    const shard =
      this.shards.get(file) ??
      new Map(linesIn(file).map((line) => [line.slice(0, key.length), line.slice(key.length)]));
    this.shards.set(file, shard);
    return shard;
  }
}

function linesIn(file: string): string[] {
  try {
    return readFileSync(file, "utf8").split("\n");
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw error;
  }
}
