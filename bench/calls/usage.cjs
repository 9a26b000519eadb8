// Loaded before a measured program. It writes its processor time and its peak memory to a file.
process.on("exit", () => {
  if (!require("node:worker_threads").isMainThread) return;
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const usage = { seconds: (userCPUTime + systemCPUTime) / 1e6, bytes: maxRSS * 1024 };
  require("node:fs").writeFileSync("usage.json", JSON.stringify(usage));
});
