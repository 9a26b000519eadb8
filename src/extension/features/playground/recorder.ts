import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { Problem } from "../../../base/problem";
import { endTree, startProgram } from "../../../base/processes/run-program";

const LONGEST_MS = 120_000;
/** A recorder gets this long to finish its file. */
const CLOSING_MS = 3000;
const WAV_HEADER_BYTES = 44;

const KNOWN_RECORDERS: Record<string, string> = {
  rec: "rec -q -c 1 -r 16000 {file}",
  arecord: "arecord -q -f S16_LE -r 16000 {file}",
  ...(process.platform === "darwin" && {
    ffmpeg: 'ffmpeg -loglevel error -f avfoundation -i ":default" -ac 1 -ar 16000 {file}',
  }),
};

function installedRecorder(): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(path.isAbsolute);
  const isThere = (name: string): boolean =>
    folders.some((folder) => [name, `${name}.exe`].some((each) => existsSync(path.join(folder, each))));
  return Object.entries(KNOWN_RECORDERS).find(([name]) => isThere(name))?.[1];
}

/** Runs a recorder until `stop` aborts or it ends by itself, and gives the WAV that it wrote to `{file}`. */
export async function record(named: string | undefined, stop: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
  const command = named ?? installedRecorder();
  if (!command?.includes("{file}"))
    throw new Problem(
      "Install SoX, or set burnish.recorder to a command that records a WAV to {file} until it is interrupted.",
    );
  const folder = await mkdtemp(path.join(tmpdir(), "burnish-"));
  const child = startProgram({ command: command.replaceAll("{file}", "comment.wav"), cwd: folder, env: process.env });
  let [stderr, closing]: [string, NodeJS.Timeout?] = [""];
  const finish = (): void => {
    // Windows has no such signal, and ffmpeg stops on a "q".
    child.stdin?.end("q");
    if (process.platform !== "win32") endTree(child, "SIGINT");
    closing = setTimeout(() => endTree(child), CLOSING_MS);
  };
  const longest = setTimeout(finish, LONGEST_MS);
  try {
    child.stdout?.resume();
    child.stderr?.on("data", (chunk: Buffer) => {
      stderr = `${stderr}${chunk}`.slice(-300);
    });
    if (stop.aborted) finish();
    stop.addEventListener("abort", finish);
    await new Promise((resolve, reject) => child.on("close", resolve).on("error", reject));
    const audio = await readFile(path.join(folder, "comment.wav")).catch(() => Buffer.alloc(0));
    if (audio.length > WAV_HEADER_BYTES) return new Uint8Array(audio);
    throw new Problem(`The recorder wrote no sound. Check the microphone, and burnish.recorder. ${stderr}`.trim());
  } finally {
    stop.removeEventListener("abort", finish);
    for (const timer of [longest, closing]) clearTimeout(timer);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
