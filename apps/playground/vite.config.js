// Run from the repository's root, as scripts/playground.js does.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vite";
import { STYLES } from "../../packages/report/src/theme.ts";
import { notices, withoutNode } from "../../scripts/bundle-plugins.js";

const root = import.meta.dirname;
const outDir = join(root, "dist");

const GLPK_NOTICE = `/*! glpk.js, by Jan Vaillant, which contains GLPK, by Andrew Makhorin.
 * Free software under the GNU General Public License, version 3, with no warranty: see ../glpk-licence.txt.
 * Source: https://github.com/jvail/glpk.js and https://www.gnu.org/software/glpk/. It also holds pako (MIT and Zlib). */
`;

const SOLVER_MODULE = /node_modules\/(glpk)\.js\/|solver-(\w+)\/generated\/runtime/;

/** The solver that a chunk holds, if any. */
const solverOf = ({ moduleIds }) => SOLVER_MODULE.exec(moduleIds.join().replaceAll("\\", "/"))?.slice(1).join("");

const output = {
  chunkFileNames: (chunk) => `assets/${solverOf(chunk) ?? "[name]"}-[hash].js`,
  // Vite would drop licence notices from the workers.
  comments: { legal: true },
  postBanner: (chunk) => (solverOf(chunk) === "glpk" ? GLPK_NOTICE : ""),
};

const rolldownOptions = { output, checks: { bundlerTimings: false } };

const page = {
  name: "hoffman-page",
  transformIndexHtml: { order: "pre", handler: (html) => html.replace("</title>", `</title><style>${STYLES}</style>`) },
  generateBundle() {
    const source = readFileSync(join(root, "../../node_modules/glpk.js/LICENSE"));
    this.emitFile({ type: "asset", fileName: "glpk-licence.txt", source });
  },
};

export default defineConfig({
  root,
  base: "./",
  plugins: [page, { ...withoutNode(), enforce: "pre" }, notices(join(outDir, "third-party-notices.txt"))],
  // ES workers can load each solver on demand.
  worker: { format: "es", plugins: () => [{ ...withoutNode(), enforce: "pre" }], rolldownOptions },
  build: { outDir, reportCompressedSize: false, chunkSizeWarningLimit: Infinity, rolldownOptions },
});
