// Preloaded into the command, to leave its peak memory, worker threads included, in the working folder.
process.on("exit", () => {
  require("node:fs").writeFileSync("peak-megabytes", String((process.resourceUsage().maxRSS * 1024) / 1e6));
});
