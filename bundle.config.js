// Bundles the workspace into the root package, which then depends on nothing.
import { defineConfig } from "tsdown";
import {
  notices,
  prebuiltWorkerUrl,
  runtimes,
  runtimesByUrl,
  shareRuntimes,
  withoutNode,
} from "./scripts/bundle-plugins.js";

const library = {
  index: "packages/hoffman/src/index.ts",
  certificate: "packages/certificate/src/index.ts",
  conformance: "packages/conformance/src/index.ts",
  formats: "packages/formats/src/index.ts",
};
const worker = "packages/hoffman/src/worker.ts";

const common = {
  clean: false,
  dts: false,
  fixedExtension: false,
  report: false,
  checks: { pluginTimings: false },
  // GLPK is GPL-3.0: users install it themselves.
  deps: { neverBundle: [/^glpk\.js/], onlyBundle: false },
};

const command = [
  {
    entry: { ...library, worker, cli: "apps/harness/src/cli.ts" },
    platform: "node",
    shims: true,
    copy: runtimes.map(({ source, file }) => ({ from: source, to: "dist", rename: file })),
    plugins: [shareRuntimes("."), notices("dist/THIRD-PARTY-NOTICES.md")],
  },
];

const rest = [
  {
    entry: library,
    outDir: "dist/browser",
    platform: "browser",
    define: { PREBUILT_WORKER: "true" },
    plugins: [shareRuntimes(".."), prebuiltWorkerUrl(), withoutNode()],
  },
  {
    entry: { worker },
    outDir: "dist/browser",
    platform: "browser",
    outputOptions: { codeSplitting: false },
    plugins: [runtimesByUrl(), withoutNode()],
  },
  { entry: library, outDir: "dist/types", platform: "node", dts: { emitDtsOnly: true, eager: true } },
];

export default defineConfig(({ env }) =>
  (env?.PART === "library" ? rest : command).map((part) => ({ ...common, ...part })),
);
