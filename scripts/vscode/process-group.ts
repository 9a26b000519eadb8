import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";

export interface ProcessGroup {
  leader: ChildProcessWithoutNullStreams;
  end(): Promise<void>;
}

// `kill 0` ends the shell's own group, when the command ends or the shell's input closes.
// The input also closes when this process dies, so even a killed test run leaves nothing behind.
const supervisor = '("$@"; kill -KILL 0) </dev/null & read -r _; kill -KILL 0';

/** Runs `command` in a process group of its own, so that it can be ended together with its descendants. */
export function spawnGroup(command: string[], env: NodeJS.ProcessEnv): ProcessGroup {
  const leader = spawn("/bin/sh", ["-c", supervisor, "sh", ...command], { env, detached: true });
  const ended = once(leader, "exit");
  return {
    leader,
    end: async () => {
      leader.stdin.destroy();
      await ended;
    },
  };
}
