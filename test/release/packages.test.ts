import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { expect, inject, test } from "vitest";
import { root, succeed } from "../process.ts";
import { project, published } from "./install.ts";

const tool = (name) => join(root, "node_modules/.bin", name);
const tarballs = inject("tarballs");

test.each(Object.keys(tarballs))("%s passes publint and attw, and carries a README and a licence", async (name) => {
  await succeed(tool("publint"), ["run", tarballs[name], "--strict"]);
  // In this process, since attw spends most of its time loading TypeScript. Its profile esm-only skips the same resolutions.
  const { types, problems } = await checkPackage(createPackageFromTarballData(readFileSync(tarballs[name])));
  expect(types).toEqual({ kind: "included" });
  expect(problems.filter(({ resolutionKind }) => !["node10", "node16-cjs"].includes(resolutionKind))).toEqual([]);
  const files = (await succeed("tar", ["-tzf", tarballs[name]])).split("\n");
  expect(files).toEqual(expect.arrayContaining(["package/README.md", "package/LICENSE"]));
});

test("every package loads in Node", async () => {
  const input = published.map((name) => `import "@hoffman/${name}";`).join("\n");
  await succeed(process.execPath, ["--input-type=module"], { cwd: inject("everything"), input });
});

test("HiGHS works with core and no other WASM solver", async () => {
  const wanted = ["core", "solver-highs", "solver-builtin", "linalg-ml-matrix"];
  const cwd = await project(
    join(inject("scratch"), "highs-alone"),
    wanted.map((name) => tarballs[name]),
  );
  const input = `
    import { computeBound, fromRows } from "@hoffman/core";
    import { mlMatrix } from "@hoffman/linalg-ml-matrix";
    import { builtin } from "@hoffman/solver-builtin";
    import { highs } from "@hoffman/solver-highs";
    const solvers = { lp: [highs.lp], qp: [highs.qp], convex: [builtin.convex], svd: [mlMatrix.svd] };
    console.log((await computeBound(fromRows([[1, 0], [-1, 0], [0, 1]]), { solvers })).upper);`;
  expect(Number(await succeed(process.execPath, ["--input-type=module"], { cwd, input }))).toBeCloseTo(Math.SQRT2, 5);
  expect(readdirSync(join(cwd, "node_modules/@hoffman")).sort()).toEqual(wanted.sort());
});

test.each([
  ["root", "dist/THIRD-PARTY-NOTICES.md", "dist/solver-osqp.js"],
  ["solver-osqp", "THIRD-PARTY-NOTICES.md", "dist/runtime-*.js"],
])("%s declares the copyleft code in OSQP's binary, with its licences and source", async (name, notices, binary) => {
  const read = (file) => succeed("tar", ["-xzOf", tarballs[name], "--wildcards", `package/${file}`]);
  expect(JSON.parse(await read("package.json")).license).toMatch(/MPL-2\.0 AND LGPL-3\.0-or-later/);
  const source = "https://github.com/BertrandBev/eigen-js";
  const text = await read(notices);
  for (const part of ["GNU LESSER GENERAL PUBLIC", "GNU GENERAL PUBLIC", "Mozilla Public License Version 2.0", source])
    expect(text).toContain(part);
  expect(/\/\*!.*?\*\//s.exec(await read(binary))[0]).toMatch(new RegExp(`LGPL.*${source}`, "s"));
});

test("the root ships its third-party notices, and no GLPK", () => {
  const modules = join(inject("rootOnly"), "node_modules");
  const notices = readFileSync(join(modules, "hoffman/dist/THIRD-PARTY-NOTICES.md"), "utf8");
  for (const name of [/HiGHS/, /Clarabel/, /OSQP/, /ml-matrix/, /workerpool/, /commander/])
    expect(notices).toMatch(name);
  expect(readdirSync(modules).filter((name) => !name.startsWith("."))).toEqual(["hoffman"]);
  const scripts = readdirSync(join(modules, "hoffman/dist"), { recursive: true }).filter((name) =>
    name.endsWith(".js"),
  );
  const glpkSymbol = /_glp_create_prob|node_modules\/glpk\.js/;
  expect(scripts.filter((name) => glpkSymbol.test(readFileSync(join(modules, "hoffman/dist", name), "utf8")))).toEqual(
    [],
  );
});
