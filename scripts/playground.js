// Builds the playground into apps/playground/dist and serves it on this machine.
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildCommand } from "./workspace.js";

const { values, positionals } = parseArgs({ options: { port: { type: "string", default: "4173" } }, strict: false });
const port = /^\d+$/.test(values.port) ? Number(values.port) : Number.NaN;
if (!(port < 2 ** 16) || Object.keys(values).length + positionals.length > 1) {
  console.error("Usage: npm run playground [-- --port NUMBER]");
  process.exit(2);
}

// This also installs the tools and generates the solver modules that the page bundles.
buildCommand();
process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { build, preview } = await import("vite");
const config = { configFile: "apps/playground/vite.config.js", logLevel: "warn" };
await build(config);
const server = await preview({ ...config, preview: { port } });
console.log(`The playground is at ${server.resolvedUrls.local[0]} (Ctrl-C stops it).`);
