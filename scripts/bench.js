import { fileURLToPath } from "node:url";
import { buildCommand } from "./workspace.js";

buildCommand();
const { build } = await import("tsdown");
const cwd = fileURLToPath(new URL("../apps/bench", import.meta.url));
await build({ cwd, config: false, entry: "src/main.ts", dts: false, logLevel: "error" });
process.chdir(process.env.INIT_CWD ?? ".");
await import("../apps/bench/dist/main.mjs");
