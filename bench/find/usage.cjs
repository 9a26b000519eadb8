// Loaded before the measured program. It writes what the program used to the descriptor after standard error.
process.on("exit", () => {
  if (require("node:worker_threads").isMainThread)
    require("node:fs").writeSync(3, JSON.stringify(process.resourceUsage()));
});
