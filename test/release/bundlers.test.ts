// A user's program, bundled by esbuild and webpack at their default settings, and run far from any node_modules.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { preview } from "vite";
import { expect, inject, test } from "vitest";
import webpack from "webpack";
import { root, succeed } from "../process.ts";
import { useChromium } from "./chromium.ts";

const workbook = readFileSync(join(root, "examples/portfolio.xlsx")).toString("base64");

const PROGRAM = `
import { bound } from "hoffman";
import { verify } from "hoffman/certificate";
import { readMatrix } from "hoffman/formats";

async function solve() {
  const { matrix } = await readMatrix(new TextEncoder().encode("1,0\\n-1,0\\n0,1\\n"));
  const sheet = await readMatrix(Uint8Array.from(atob("${workbook}"), (letter) => letter.charCodeAt(0)));
  const { upper, warnings, certificate } = await bound(matrix, { effort: "tight", certify: true });
  const outcome = (backend) => bound(matrix, { backend }).then(({ steps }) => steps[0].solver, (error) => error.message);
  const backends = [];
  for (const backend of ["highs", "osqp", "clarabel", "glpk", "unknown"]) backends.push(await outcome(backend));
  return { upper, warnings, status: verify(matrix, certificate).status, hasRows: sheet.matrix.rows > 0, backends };
}
solve().then((found) => console.log(JSON.stringify(found)), (error) => console.log(JSON.stringify(error.stack)));
`;

const NO_WORKER = ["No worker could be started, so this ran on the calling thread."];

const expected = (warnings, glpk = expect.stringContaining("npm install glpk.js")) => ({
  upper: expect.closeTo(Math.SQRT2, 5),
  warnings,
  status: "proved",
  hasRows: true,
  backends: ["highs", "osqp", "clarabel", glpk, expect.stringContaining('There is no backend "unknown"')],
});

const byEsbuild = (options) => async (entry, outfile) => {
  const { warnings } = await build({ entryPoints: [entry], bundle: true, outfile, logLevel: "silent", ...options });
  expect(warnings).toEqual([]);
};

const byWebpack = (options) => async (entry, outfile) => {
  const stats = await promisify(webpack)({ entry, output: { path: join(outfile, "..") }, ...options });
  expect(stats.toJson("errors-only").errors).toEqual([]);
};

/** A folder that holds the bundle, and a worker.js of the user's own, which Hoffman must not take for its worker. */
async function bundled(name, bundle, file, installed = "rootOnly") {
  const slug = name.replace(/\W+/g, "-");
  const [entry, folder] = [join(inject(installed), `${slug}.js`), join(inject("scratch"), slug)];
  writeFileSync(entry, PROGRAM);
  mkdirSync(folder);
  writeFileSync(join(folder, "worker.js"), "setInterval(() => {}, 1000);");
  await bundle(entry, join(folder, file));
  return folder;
}

test.each([
  ["esbuild, as CommonJS", byEsbuild({ platform: "node" }), "main.cjs"],
  ["esbuild, as an ES module", byEsbuild({ platform: "node", format: "esm" }), "main.mjs"],
  // The page's bundle below is minified, which takes most of webpack's time.
  ["webpack", byWebpack({ target: "node", optimization: { minimize: false } }), "main.js"],
])("for Node by %s", async (name, bundle, file) => {
  const cwd = await bundled(`node ${name}`, bundle, file);
  expect(JSON.parse(await succeed(process.execPath, [file], { cwd, timeout: 120_000 }))).toEqual(expected(NO_WORKER));
});

const newPage = useChromium();

test.each([
  ["esbuild", byEsbuild({}), "text/javascript", expected(NO_WORKER)],
  ["esbuild, as an ES module", byEsbuild({ format: "esm" }), "module", expected(NO_WORKER)],
  ["esbuild, with glpk.js installed", byEsbuild({}), "text/javascript", expected(NO_WORKER, "glpk"), "everything"],
  ["webpack", byWebpack({}), "text/javascript", expected([])],
])("for browsers by %s", async (name, bundle, type, outcome, installed?) => {
  const outDir = await bundled(`browser ${name}`, bundle, "main.js", installed);
  writeFileSync(
    join(outDir, "index.html"),
    `<!doctype html><meta charset="utf-8"><script type="${type}" src="main.js"></script>`,
  );
  const server = await preview({ root: outDir, configFile: false, logLevel: "error", build: { outDir } });
  try {
    const page = await newPage();
    const printed = new Promise((resolve, reject) => {
      page.on("console", (message) => message.type() === "log" && resolve(message.text())).on("pageerror", reject);
    });
    const [text] = await Promise.all([printed, page.goto(server.resolvedUrls.local[0])]);
    expect(JSON.parse(text)).toEqual(outcome);
  } finally {
    await server.close();
  }
});
