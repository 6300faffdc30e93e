// A user's Vite project, with no configuration, imports the packed library and solves in Chromium.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { expect, inject, test } from "vitest";
import { useChromium } from "./chromium.ts";

const MAIN = `
import { bound, compare } from "hoffman";
import { verify } from "hoffman/certificate";
import { readMatrix } from "hoffman/formats";

window.solve = async () => {
  const { matrix } = await readMatrix(new TextEncoder().encode("1,0\\n-1,0\\n0,1\\n"));
  const { upper, warnings, certificate } = await bound(matrix, { effort: "tight", certify: true });
  const { verdict, results } = await compare(matrix);
  const stuck = new Blob(["export default { name: 'stuck', lp: { name: 'stuck', solve() { for (;;); } } }"], { type: "text/javascript" });
  const stopped = await bound(matrix, { backend: URL.createObjectURL(stuck), timeLimit: 0.5 }).catch((error) => error.code);
  const answered = Object.keys(results).filter((name) => results[name].warnings?.length === 0);
  return { upper, warnings, status: verify(matrix, certificate).status, verdict, answered, stopped };
};
`;

const SERVERS = {
  "production build": (config) => build(config).then(() => preview(config)),
  "development server": (config) => createServer(config).then((server) => server.listen()),
};

const newPage = useChromium();

test.each([
  ["production build", "rootOnly", ["builtin", "highs", "osqp", "clarabel"]],
  ["development server", "rootOnly", ["builtin", "highs", "osqp", "clarabel"]],
  ["production build", "everything", ["builtin", "highs", "glpk", "osqp", "clarabel"]],
])("Vite's %s, with %s installed", async (mode, installed, answered) => {
  const root = join(inject(installed), mode.replace(" ", "-"));
  mkdirSync(root);
  writeFileSync(join(root, "index.html"), '<!doctype html><script type="module" src="/main.js"></script>');
  writeFileSync(join(root, "main.js"), MAIN);
  const server = await SERVERS[mode]({ root, configFile: false, logLevel: "error" });
  try {
    const page = await newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForFunction(() => window.solve, null, { timeout: 120_000 });
    expect(await page.evaluate(() => window.solve())).toEqual({
      upper: expect.closeTo(Math.SQRT2, 5),
      warnings: [],
      status: "proved",
      verdict: "agree",
      answered,
      stopped: "time-limit",
    });
  } finally {
    await server.close();
  }
});
