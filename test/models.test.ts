// What the command says about a model: infeasibility, fixed variables and explanations.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { hoffman, scratchFolder } from "./process.ts";

const folder = scratchFolder(afterAll);

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const lp = (name, rows, rest = "", cost = "x") =>
  file(name, `Minimize\n cost: ${cost}\nSubject To\n${rows.join("\n")}\n${rest}\nEnd\n`);
const named = ({ rowNames }, rows) => rows.map((row) => rowNames[row]);

/** Three mills supply 100 between them, if `third` is exact. The padding has nothing to do with them. */
function thirds(third, padding) {
  const rows = [
    ...["a", "b", "c"].map((mill) => ` mill_${mill}: ${mill}1 + ${mill}2 <= ${third}`),
    ...[1, 2].map((town) => ` town${town}: a${town} + b${town} + c${town} >= 50`),
    ...Array.from({ length: padding }, (_, k) => ` cap${k}: s${k} + s${k + 1} <= ${10 + (k % 7)}`),
  ];
  return lp(`thirds-${third}-${padding}.lp`, rows, "", "a1");
}

test("bound says first that a model has no solution, and still bounds H₀", async () => {
  const model = lp("gap.lp", [" a: x <= 0", " b: x >= 1e-4"], "Bounds\n x free");
  const report = join(folder, "gap.html");
  const { status, stdout } = await hoffman(["bound", model, "--html", report]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^The model is infeasible: it has no solution\.\n.*\n {4}a, b\n.* by 5e-5\.\n\n.*\n.*H₀\(A\)/);
  expect(readFileSync(report, "utf8")).toMatch(/The model has no solution.*−x ≤ −0\.0001.*H₀\(A\) [≈≤]/s);
  const [found] = (await hoffman(["bound", model, "--json"])).lines;
  expect(found).toMatchObject({ infeasible: { violation: 5e-5, rows: [0, 1] }, paper: {}, constant: "homogeneous" });
});

test("a model that misses by rounding gets the same answer with or without padding", async () => {
  const files = ["33.3333333333", "33.3333333333333"].flatMap((third) => [thirds(third, 0), thirds(third, 100)]);
  const { status, lines } = await hoffman(["partition", ...files, "--json", "--witnesses"]);
  expect([status, lines.map(({ infeasible }) => infeasible.violation)]).toEqual([0, [2e-11, 2e-11, 2e-14, 2e-14]]);
  for (const found of lines) {
    expect(named(found, found.infeasible.rows)).toEqual(["mill_a", "mill_b", "mill_c", "town1", "town2"]);
    expect([found.hiddenEqualities, found.fixedVariables]).toEqual([[], undefined]);
    expect(found.partition).toMatchObject({ N: [], rankB: found.columns });
    expect(found.witnesses.yHat.filter((weight) => weight > 0)).toHaveLength(found.rows);
  }
  const { stdout } = await hoffman(["partition", files[0]]);
  expect(stdout).toMatch(/^The model is infeasible.*rounded data/s);
  expect(stdout).not.toContain("Hidden");
});

test("a cone whose own last row is t ≥ 0 is not infeasible", async () => {
  const table = file("own-t.csv", "row,x,t,sense\nup,1,1,<=\nx >= 0,1,0,>=\nt >= 0,0,1,>=\n");
  const [found] = (await hoffman(["partition", table, "--json"])).lines;
  expect([found.infeasible, found.fixedVariables.length]).toEqual([undefined, 2]);
});

test("the self-dual cone of an unbounded LP says so", async () => {
  const model = lp("down.lp", [" a: x <= 1"], "Bounds\n x free");
  expect((await hoffman(["partition", model, "--system", "self-dual"])).stdout).toMatch(/^The LP is unbounded/);
});

test("partition lists fixed variables, a blocked reversible reaction among them", async () => {
  const reactions = [
    { id: "in", metabolites: { a: 1 }, lower_bound: 0, upper_bound: 10 },
    { id: "ab", metabolites: { a: -1, b: 1 }, lower_bound: -10, upper_bound: 10 },
  ];
  const toy = file("toy.json", JSON.stringify({ metabolites: [{ id: "a" }, { id: "b" }], reactions }));
  const pinned = lp("pinned.lp", [" a: 3 x + y + z = 1", " b: y + z <= 0", " c: w - x >= 0"]);
  const { lines } = await hoffman(["partition", "examples/fermenter.xml", toy, pinned, "--json"]);
  expect(lines[0].fixedVariables).toEqual([{ column: 6, name: "transaminase", value: 0 }]);
  expect(lines[1].fixedVariables.map(({ name, value }) => [name, value])).toEqual([
    ["in", 0],
    ["ab", 0],
  ]);
  expect(lines[2].fixedVariables.map(({ value }) => value)).toEqual([1 / 3, 0, 0]);
  const { stdout } = await hoffman(["partition", pinned, "--constant", "local"]);
  expect(stdout).toContain("Fixed variables: 3\n  x = 0.3333333333333\n  2 at 0:\n    y, z\n");
});

test("--explain shows a sum or a point, in text, JSON and a report, and names the nearest rows", async () => {
  const explain = (...rest) => hoffman(["partition", "examples/transport.lp", "--explain", ...rest]);
  const report = join(folder, "explained.html");
  const [found] = (await explain("demand_a", "--json", "--html", report)).lines;
  expect(found.explanation).toEqual({ row: 2, part: "B", rows: [2, 0, 1, 3, 4], multipliers: [1, 1, 1, 1, 1] });
  expect(readFileSync(report, "utf8")).toMatch(/add up to 0 ≤ 0.*Hidden equalities: 5.*Fixed variables: none/s);
  expect((await explain("6")).stdout).toMatch(/^Row bridge is strict.*\n.*north_c \+ south_a ≤ 3 holds with/);
  expect(await explain("suply")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nearest names are "supply_north", "supply_south"'),
  });
});

test("the global constant leaves out a column headed rhs", async () => {
  const [found] = (await hoffman(["bound", "examples/triangle.csv", "--constant", "global", "--json"])).lines;
  expect(found).toMatchObject({ columns: 2, upper: expect.closeTo(Math.sqrt(5), 6) });
});

test("a proof of H₀ that is offered for a model's local constant is blamed for its constant", async () => {
  const proof = join(folder, "cone.json");
  await hoffman(["bound", "examples/workshop.lp", "--certify", proof]);
  const { status, stdout } = await hoffman(["verify", "examples/workshop.lp", proof, "--constant", "local"]);
  expect([status, stdout]).toEqual([1, expect.stringContaining("is about H₀(A), which has no right-hand side")]);
  expect(stdout).not.toContain("Pass --system");
});

test("compare says that a model is infeasible, in text, JSON and its report", async () => {
  const report = join(folder, "compared.html");
  const args = ["compare", "examples/rota.lp", "examples/workshop.lp", "--backends", "builtin,auto"];
  const [text, { status, lines }] = await Promise.all([hoffman(args), hoffman([...args, "--json", "--html", report])]);
  expect(text.stdout).toMatch(/rota\.lp +agree.*\n {2}The model is infeasible.*\n.*\n +saturday_cover, senior_hours/);
  expect([status, ...lines.map(({ infeasible }) => infeasible?.rows)]).toEqual([0, [0, 2, 4, 5], undefined]);
  expect(readFileSync(report, "utf8")).toContain("The model has no solution");
});
