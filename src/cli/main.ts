import path from "node:path";
import { CommanderError } from "commander";
import { messageOf, Problem, Stopped } from "../base/problem";
import { EXIT } from "./exit-codes";
import { createProgram } from "./program";
import { harmless, tellError } from "./terminal";

/** Says what went wrong, and gives the exit code. Only a bug in Burnish gets a stack trace. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof Problem) {
    const { reason, location } = error;
    const near = location && path.relative("", location.file);
    const shown = new Problem(
      reason,
      location && near && !near.startsWith("..") ? { ...location, file: near } : location,
    );
    tellError(harmless(shown.message));
    return error instanceof Stopped ? EXIT.stopped : EXIT.badInput;
  }
  const system = error instanceof Error && "syscall" in error;
  tellError(harmless(system || !(error instanceof Error) ? messageOf(error) : (error.stack ?? error.message)));
  return EXIT.stopped;
}

// A reader such as `head` may close the pipe early, which is not an error.
process.stdout.on("error", () => undefined);

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = report(error);
  });
