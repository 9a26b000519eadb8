import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync, readSync } from "node:fs";
import path from "node:path";
import { cannotWrite } from "../../base/files/write-out";
import { isObject, parseJson } from "../../base/json";
import { exactJson, parseMarked } from "../../base/large-integers";
import { Problem } from "../../base/problem";
import { isRecordedLine, RECORDING_VERSION } from "../../cases/recorded/line";
import { callAt } from "../../cases/recorded/routes";
import { credentialsIn } from "../../providers/settings/headers";
import { redacted } from "../../providers/shared/secrets";
import type { PassedExchange } from "./proxy";
import { wholeReply } from "./streams";

/** A shorter value, such as a placeholder for a key, may well be a word of a prompt. */
const SHORTEST_SECRET = 16;
const HEAD_BYTES = 1_000_000;

/** A file of recorded calls. Each call is added as it ends, so a program that crashes keeps those that it made. */
export class Recording {
  calls = 0;
  /** Model calls that gave no finished reply, and so are not written. */
  failed = 0;
  /** Why the file lacks calls, if it could not be written. The program goes on regardless. */
  fault: Problem | undefined;
  private readonly handle: number;

  constructor(
    readonly file: string,
    private readonly secrets: readonly (string | undefined)[],
  ) {
    if (!/\.(?:jsonl|ndjson)$/i.test(file))
      throw new Problem("Calls are recorded as JSON Lines. End the name in .jsonl.", { file });
    try {
      mkdirSync(path.dirname(file), { recursive: true });
      this.handle = openSync(file, "a+", 0o600);
    } catch (error) {
      throw cannotWrite(file, error);
    }
    const { size } = fstatSync(this.handle);
    const textAt = (position: number, length: number): string => {
      const bytes = Buffer.alloc(length);
      return bytes.toString("utf8", 0, readSync(this.handle, bytes, 0, length, position));
    };
    const head = textAt(0, HEAD_BYTES).trim();
    if (
      head !== "" &&
      !/^\{"version":\d+,"api":/.test(head) &&
      !isRecordedLine(parseJson(head.split("\n", 1).join()) ?? null)
    ) {
      this.close();
      throw new Problem("This file holds something other than recorded calls. Name another.", { file });
    }
    if (size > 0 && textAt(size - 1, 1) !== "\n") appendFileSync(this.handle, "\n");
  }

  add({ service, path: route, headers, status, ...bodies }: PassedExchange): void {
    const call = callAt(route);
    const request = call && parseMarked(bodies.request.toString());
    if (!call || !isObject(request)) return;
    const response = status < 300 ? wholeReply(call.api, bodies.response.toString()) : undefined;
    if (!response) return void this.failed++;
    const line = exactJson({ version: RECORDING_VERSION, ...call, service, request, response });
    try {
      appendFileSync(this.handle, `${redacted(line, [...credentialsIn(headers), ...this.secrets], SHORTEST_SECRET)}\n`);
      this.calls++;
    } catch (error) {
      this.fault ??= cannotWrite(this.file, error);
    }
  }

  close(): void {
    closeSync(this.handle);
  }
}
