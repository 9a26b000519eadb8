// Loaded before a measured program, and before any that it starts. Each adds its peak memory to a file.
process.on("exit", () => {
  if (require("node:worker_threads").isMainThread)
    require("node:fs").appendFileSync("peaks.txt", `${process.resourceUsage().maxRSS * 1024}\n`);
});
