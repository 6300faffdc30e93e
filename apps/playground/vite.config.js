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
 * Source: https://github.com/jvail/glpk.js */
`;

const isGlpk = ({ moduleIds }) => moduleIds.some((id) => /node_modules[\\/]glpk\.js/.test(id));

const output = {
  chunkFileNames: (chunk) => `assets/${isGlpk(chunk) ? "glpk" : "[name]"}-[hash].js`,
  postBanner: (chunk) => (isGlpk(chunk) ? GLPK_NOTICE : ""),
};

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
  worker: { format: "es", plugins: () => [{ ...withoutNode(), enforce: "pre" }], rolldownOptions: { output } },
  build: { outDir, reportCompressedSize: false, chunkSizeWarningLimit: Infinity, rolldownOptions: { output } },
});
