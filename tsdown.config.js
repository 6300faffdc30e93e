// How each published package is built, from its own folder. bundle.config.js builds the root package.
import { readFileSync } from "node:fs";
import { defineConfig } from "tsdown";

const cwd = process.cwd();

export default defineConfig({
  cwd,
  entry: Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports),
  platform: "neutral",
  tsconfig: "../../tsconfig.json",
  dts: { eager: true },
  inputOptions: { resolve: { mainFields: ["module", "main"] } },
  deps: { onlyBundle: false },
  report: false,
  checks: { pluginTimings: false },
});
