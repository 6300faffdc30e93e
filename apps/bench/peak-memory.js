// Preloaded into the command. The figure covers the whole process, workers included.
process.on("exit", () => process.stderr.write(`peak kB ${process.resourceUsage().maxRSS}\n`));
