import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readdir, rename, rm } from "node:fs/promises";
import path from "node:path";
import { freePort } from "./free-port";
import { cacheFolder, findOnPath, isExecutable } from "./vscode/paths";
import { run } from "./vscode/run";

export interface RedisServer {
  url: string;
  /** As a crash would end it. It saves nothing, so it starts again empty. */
  kill(): Promise<void>;
  start(): Promise<void>;
}

const UNPACKED = path.join(cacheFolder(), "redis");
const DEBIAN_PACKAGES = ["redis-server", "redis-tools", "libjemalloc2", "liblzf1", "libatomic1"];

/** A Redis of its own on a free loopback port, fetched first if this machine has none. */
export async function startRedis(password?: string): Promise<RedisServer> {
  const [program, port] = [await installRedis(), await freePort()];
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--requirepass", password ?? ""];
  const triplet = `${process.arch === "arm64" ? "aarch64" : "x86_64"}-linux-gnu`;
  const env = { LD_LIBRARY_PATH: path.join(UNPACKED, "usr/lib", triplet) };
  let server: ChildProcess | undefined;
  const redis: RedisServer = {
    url: `redis://127.0.0.1:${port}`,
    start: () =>
      new Promise((resolve, reject) => {
        let said = "";
        server = spawn(program, args, { env }).on("error", reject);
        server.on("close", () => reject(new Error(`Redis did not start:\n${said}`)));
        for (const stream of [server.stdout, server.stderr])
          stream?.on("data", (text: Buffer) => {
            said += text;
            if (said.includes("Ready to accept connections")) resolve();
          });
      }),
    async kill() {
      if (server?.kill("SIGKILL")) await once(server, "close");
    },
  };
  await redis.start();
  return redis;
}

async function installRedis(): Promise<string> {
  const find = (): string | undefined =>
    [path.join(UNPACKED, "usr/bin/redis-server")].find(isExecutable) ?? findOnPath(["redis-server", "valkey-server"]);
  if (!find()) {
    console.error("Fetching Redis. This happens once.");
    if (findOnPath(["apt-get"])) await unpackFromApt();
    else if (findOnPath(["brew"])) await run("brew", ["install", "redis"]);
  }
  const found = find();
  if (found) return found;
  throw new Error("Found no Redis, and neither apt nor Homebrew to fetch one. Put redis-server on PATH.");
}

/** Installing it would need root, and would start a service. */
async function unpackFromApt(): Promise<void> {
  await mkdir(cacheFolder(), { recursive: true });
  const cwd = await mkdtemp(`${UNPACKED}-partial-`);
  try {
    if (process.getuid?.() === 0) await run("apt-get", ["update"]);
    await run("apt-get", ["download", ...DEBIAN_PACKAGES], { cwd });
    for (const file of await readdir(cwd)) await run("dpkg-deb", ["--extract", file, "root"], { cwd });
    await rename(path.join(cwd, "root"), UNPACKED);
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
