import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname, uptime } from "node:os";
import path from "node:path";
import { codeOf, Problem } from "../../base/problem";
import { startTimeOf } from "../../base/processes/start-time";

/**
 * A run's writer holds the first of `lock`, `lock.1`, `lock.2`… that no dead process left behind. Stale locks are never
 * removed, since two processes that both replaced a stale lock would both hold it. A lock reads `PID HOST BIRTH`.
 */

/** A process on another machine cannot be asked, so every holder touches its lock file to show that it is alive. */
const TOUCH_MS = 10_000;
const SILENT_MS = 60_000;
/** A lock is empty between its creation and its first write. */
const EMPTY_MS = 2000;
const POLL_MS = 20;
/** A process's start and a file's time may each be rounded by a second or two. */
const CLOCK_SLACK_MS = 5000;

interface Lock {
  file: string;
  /** `undefined` if there is no such file. */
  holder?: { pid: number; host: string; alive: boolean };
}

/**
 * A process's start time, which tells it from a later process with the same id. Only Linux gives it, and a zombie gets
 * "dead".
 */
function birthOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ");
    return fields?.[0] === "Z" ? "dead" : fields?.[19];
  } catch {
    return undefined;
  }
}

function isRunning(pid: number, birth: string, touchedMs: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  const born = birthOf(pid);
  if (born !== undefined && birth !== "") return born === birth;
  if (touchedMs <= Date.now() - uptime() * 1000) return false;
  return Date.now() - touchedMs < SILENT_MS || !startedAfter(pid, touchedMs);
}

const laterProcesses = new Map<string, boolean>();

/**
 * A silent lock's id belongs to a holder that is suspended, or to a later process: Windows reuses ids within minutes.
 * The answer is kept, since asking is slow and every list of runs would ask again.
 */
function startedAfter(pid: number, touchedMs: number): boolean {
  const key = `${pid} ${touchedMs}`;
  const isLater = laterProcesses.get(key) ?? (startTimeOf(pid) ?? 0) > touchedMs + CLOCK_SLACK_MS;
  laterProcesses.set(key, isLater);
  return isLater;
}

function read(file: string): Lock {
  try {
    const [text, { mtimeMs }] = [readFileSync(file, "utf8"), statSync(file)];
    const [id = "", host = hostname(), birth = ""] = text.trim().split(" ");
    const pid = Number(id);
    const fresh = (ms: number): boolean => Date.now() - mtimeMs < ms;
    const alive = pid > 0 ? (host === hostname() ? isRunning(pid, birth, mtimeMs) : fresh(SILENT_MS)) : fresh(EMPTY_MS);
    // The holder may have released the lock and exited between the two reads.
    return alive || readFileSync(file, "utf8") === text ? { file, holder: { pid, host, alive } } : read(file);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return { file };
    throw error;
  }
}

/** The lock that is held, or else the one to take. */
function currentLock(folder: string): Lock {
  for (let number = 0; ; number++) {
    const lock = read(path.join(folder, number === 0 ? "lock" : `lock.${number}`));
    if (lock.holder?.alive !== false) return lock;
  }
}

/** The process that is writing a run, if one still is. */
export function writerOf(folder: string): number | undefined {
  return currentLock(folder).holder?.pid;
}

/** An empty lock is about to be written, or its process was killed before it could be. Waits until that is clear. */
function settledLock(folder: string): Lock {
  const deadline = Date.now() + EMPTY_MS;
  for (;;) {
    const isLate = Date.now() > deadline;
    const lock = currentLock(folder);
    if (lock.holder?.pid !== 0 || isLate) return lock;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
}

/** Locks a run for writing, and returns the function that unlocks it. */
export function lockRun(folder: string): () => void {
  const { file, holder } = settledLock(folder);
  if (holder) {
    const who = `${holder.pid > 0 ? `Process ${holder.pid}` : "Another process"}${holder.host === hostname() ? "" : ` on ${holder.host}`}`;
    throw new Problem(`${who} is still writing this run. Stop it there, or delete this file if it is not Burnish.`, {
      file,
    });
  }
  try {
    writeFileSync(file, `${process.pid} ${hostname()} ${birthOf(process.pid) ?? ""}`, { flag: "wx" });
  } catch (error) {
    if (codeOf(error) === "EEXIST") return lockRun(folder);
    rmSync(file, { force: true });
    throw error;
  }
  const touching = setInterval(() => touch(file), TOUCH_MS).unref();
  return () => {
    clearInterval(touching);
    rmSync(file, { force: true });
  };
}

function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // The run's folder was deleted.
  }
}

/** Removes a lock that a dead thread of this process left behind. */
export function unlockRun(folder: string): void {
  const { file, holder } = currentLock(folder);
  if (holder?.pid === process.pid && holder.host === hostname()) rmSync(file, { force: true });
}
