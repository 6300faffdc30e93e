// Brings the checkout up to date on a machine that has only Node and npm. Nothing here writes to standard output.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const stamps = join(root, "node_modules", ".cache", "hoffman");

const INSTALL_INPUTS = ["pnpm-lock.yaml", "pnpm-workspace.yaml"];
const BUILD_INPUTS = [...INSTALL_INPUTS, "package.json", "bundle.config.js", "scripts", "packages", "apps/harness"];
const NOT_SOURCE = new Set(["node_modules", "dist", "generated", "test", ".turbo"]);

/** The npm command that called this script passes its own flags down, and they are not meant for the tools. */
const CALLERS_FLAGS = /^npm_config_(global|location|prefix|local_prefix|dry_run|json|omit|loglevel|pack_destination)$/i;

function pnpm(...args) {
  const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  tool("npx", "--yes", "--prefer-offline", "--loglevel=error", packageManager, ...args);
}

function tool(command, ...args) {
  const inherited = Object.entries(process.env).filter(([name]) => !CALLERS_FLAGS.test(name));
  const { status } = spawnSync(command, args, {
    cwd: root,
    env: { ...Object.fromEntries(inherited), TURBO_TELEMETRY_DISABLED: "1" },
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  if (status === 0) return;
  console.error(`Set-up failed at: ${command} ${args.join(" ")}`);
  process.exit(1);
}

function describe(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return `${path} ${stats?.size} ${stats?.mtimeMs}`;
  const names = readdirSync(join(root, path)).filter((name) => !NOT_SOURCE.has(name));
  return names.map((name) => describe(join(path, name))).join("\n");
}

/** Does `work` unless it has been done since `inputs` last changed, and `output` is still there. */
function unlessFresh(name, inputs, output, work) {
  const stamp = join(stamps, name);
  const state = createHash("sha256").update(inputs.map(describe).join("\n")).digest("hex");
  if (existsSync(join(root, output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === state) return;
  rmSync(stamp, { force: true });
  work();
  mkdirSync(stamps, { recursive: true });
  writeFileSync(stamp, state);
}

/** Installs the tools and builds the command. */
export function buildCommand() {
  unlessFresh("install", INSTALL_INPUTS, "packages/hoffman/node_modules", () =>
    pnpm("install", "--frozen-lockfile", "--ignore-scripts", "--prod=false", "--config.confirmModulesPurge=false"),
  );
  unlessFresh("command", BUILD_INPUTS, "dist/cli.js", () => {
    rmSync(join(root, "dist"), { recursive: true, force: true });
    pnpm("--silent", "run", "build:command");
  });
}

/** Builds everything that the root package ships: the command, the browser bundles and the types. */
export function buildPackage() {
  buildCommand();
  unlessFresh("package", BUILD_INPUTS, "dist/types/index.d.ts", () => tool("npm", "--silent", "run", "build:library"));
}
