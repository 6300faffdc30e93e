import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, inject, test } from "vitest";
import { hoffman, root, run, succeed } from "../process.ts";
import { project } from "./install.ts";

const PROGRAM = `
import { type Backend, type BoundOptions, bound, compare, type LocalResult, partition, type Result } from "hoffman";
import { verify } from "hoffman/certificate";
import * as conformance from "hoffman/conformance";
import { readMatrix } from "hoffman/formats";

const { matrix } = await readMatrix(new TextEncoder().encode("1,0\\n-1,0\\n0,1\\n"));
const result: Result = await bound(matrix, { effort: "tight", certify: true });
const backends: (string | Backend)[] = ["highs", "clarabel"];
// @ts-expect-error The types know the efforts.
const misuse = () => bound(matrix, { effort: "heroic" });
const local: LocalResult = await bound([[1], [-2]], { rhs: [1, 0], effort: "tight" });
// @ts-expect-error Algorithm 1 is for H₀ alone.
const absent = () => local.paper;
// Without rhs, the types promise Algorithm 1's bound.
const withOptions = async (options: BoundOptions) => (await bound(matrix, options)).paper.bound;
const derived = (found: Awaited<ReturnType<typeof bound>>, { results }: Awaited<ReturnType<typeof compare>>) =>
  [found, ...Object.values(results)].map((outcome) => "error" in outcome || outcome.paper.bound);
const either = async (rhs?: number[]) => (await bound(matrix, { rhs })).upper;
const untyped = async (text: string) => (await bound(matrix, JSON.parse(text))).paper.bound;
const euclidean = async (): Promise<number> => (await bound(matrix, { distance: "2", residual: "2" })).upper;
const worst = async (): Promise<number[]> => (await bound(matrix, { constant: "global" })).worstRows;
// @ts-expect-error The global constant may have no upper bound, also where it is chosen at run time.
const open = async (constant: "homogeneous" | "global"): Promise<number> => (await bound(matrix, { constant })).upper;
const chosen = async (constant: "homogeneous" | "global") => (await compare(matrix, { constant })).verdict;
console.log(JSON.stringify({
  local: local.upper,
  upper: result.upper,
  B: (await partition([[1, 0], [-1, 0], [0, 1]])).partition.B,
  verdict: (await compare(matrix, { backends })).verdict,
  status: verify(matrix, result.certificate).status,
  conformance: Object.keys(conformance).length > 0,
}));
`;

async function localInCheckout() {
  const [{ lower, upper }] = (await hoffman(["bound", "examples/workshop.lp", "--constant", "local", "--json"])).lines;
  expect(lower).toBeGreaterThan(0);
  expect(upper).toBeGreaterThanOrEqual(lower);
  return { lower: expect.closeTo(lower, 6), upper: expect.closeTo(upper, 6) };
}

const INSTALLS = {
  tarball: () => inject("rootOnly"),
  "git URL": () => project(join(inject("scratch"), "from-git"), [`git+${pathToFileURL(root).href.replace(/\/$/, "")}`]),
};

test.each(Object.keys(INSTALLS))("installed from a %s, the command and the typed library work", async (kind) => {
  const cwd = await INSTALLS[kind]();
  const command = join(cwd, "node_modules/.bin/hoffman");
  const json = async (...args) => JSON.parse(await succeed(command, [...args, "--json"], { cwd }));

  const { upper } = await json("bound", "examples/simplex.json", "--certify", "proof.json");
  expect(upper).toBeCloseTo(Math.sqrt(11), 4);
  expect(await json("verify", "examples/simplex.json", "proof.json")).toMatchObject({ valid: true, upper });
  const local = await json("bound", "examples/workshop.lp", "--constant", "local");
  expect(local).toMatchObject({ constant: "local", warnings: [] });
  expect(local).toMatchObject(await localInCheckout());
  const { verdict, results } = await json("compare", "examples/ranking.csv");
  expect(verdict).toBe("agree");
  expect(Object.keys(results).filter((name) => results[name].upper)).toEqual(["builtin", "highs", "osqp", "clarabel"]);

  const withoutGlpk = await run(command, ["bound", "examples/ranking.csv", "--backend", "glpk"], { cwd });
  expect(withoutGlpk).toMatchObject({ status: 2, stderr: expect.stringContaining("npm install glpk.js") });

  writeFileSync(join(cwd, "program.ts"), PROGRAM);
  await succeed(join(root, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "program.ts"], { cwd });
  expect(JSON.parse(await succeed(process.execPath, ["program.js"], { cwd }))).toEqual({
    local: expect.closeTo(1, 5),
    upper: expect.closeTo(Math.SQRT2, 5),
    B: [0, 1],
    verdict: "agree",
    status: "proved",
    conformance: true,
  });
});

test("npm start prints the result and nothing else on standard output", async () => {
  const stdout = await succeed("npm", ["start", "--", "bound", "simplex.json", "--json"], {
    cwd: join(root, "examples"),
  });
  expect(JSON.parse(stdout).upper).toBeCloseTo(Math.sqrt(11), 4);
});
