import { execFileSync } from "node:child_process";
import { windowsTool } from "./find-program";

/** About when a process started, in milliseconds since 1970, if the system says. Slow, as it runs a program. */
export function startTimeOf(pid: number): number | undefined {
  const ask = (program: string, ...args: string[]): string =>
    execFileSync(program, args, { encoding: "utf8", stdio: "pipe", timeout: 10_000, windowsHide: true }).trim();
  try {
    const time =
      process.platform === "win32"
        ? Date.parse(
            ask(
              windowsTool("WindowsPowerShell\\v1.0\\powershell.exe"),
              ...["-NoProfile", "-NonInteractive", "-Command"],
              `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CreationDate.ToUniversalTime().ToString('o')`,
            ),
          )
        : Date.now() - elapsedMs(ask("ps", "-o", "etime=", "-p", String(pid)));
    return Number.isNaN(time) ? undefined : time;
  } catch {
    return undefined;
  }
}

/** Reads `[[DAYS-]HOURS:]MINUTES:SECONDS`. */
function elapsedMs(text: string): number {
  const [, days = 0, hours = 0, minutes, seconds] = /^(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)$/.exec(text) ?? [];
  return (((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
}
