// How the published packages are built. bundle.config.js builds the root package.
// They are built in one process, where they share one TypeScript program, which costs more than all else.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "tsdown";

const root = import.meta.dirname;

const published = readdirSync(join(root, "packages"))
  .map((name) => join(root, "packages", name))
  .map((cwd) => ({ cwd, manifest: JSON.parse(readFileSync(join(cwd, "package.json"), "utf8")) }))
  .filter(({ manifest }) => !manifest.private);

export default defineConfig(
  published.map(({ cwd, manifest }) => ({
    cwd,
    entry: Object.values(manifest.exports),
    platform: "neutral",
    tsconfig: join(root, "tsconfig.json"),
    dts: { eager: true },
    inputOptions: { resolve: { mainFields: ["module", "main"] } },
    deps: { onlyBundle: false },
    report: false,
    checks: { pluginTimings: false },
  })),
);
