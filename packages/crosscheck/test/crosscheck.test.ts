import { fromRows } from "@hoffman/core";
import { expect, test } from "vitest";
import { crosscheck } from "../src/index.ts";

// B is the first three rows, which hold x₁ at 0; the last row is x₂ ≤ 0. H₀ = √2.
const matrix = fromRows([
  [1, 0, 0],
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
]);

const boundBAt = (y) => 2 / Math.hypot(...y);

function result({ paper = {}, witnesses = {}, solver = "own", ...rest } = {}) {
  const yBar = [0.25, 0.25, 0.5];
  return {
    rows: 4,
    columns: 3,
    upper: Math.SQRT2,
    lower: Math.SQRT2,
    partition: { B: [0, 1, 2], N: [3], rankB: 1 },
    paper: { bound: 3 * boundBAt(yBar), boundN: 1, boundB: boundBAt(yBar), boundLK: 3, ...paper },
    steps: [{ step: "partition", solver, seconds: 0 }],
    witnesses: {
      ...{ xHat: [0, -1, 0], yHat: yBar, basisRows: [0], basisColumns: [0] },
      ...{ xBar: [0, 1, 0], zBar: [0, 1, 0], yBar, singularVector: [1, 0, 0] },
      lower: { u: [1, 1, 0], y: [1, 0, 0, 1] },
      ...witnesses,
    },
    ...rest,
  };
}

const offCentre = [0.1, 0.4, 0.5];

test.each([
  [
    "a flipped row",
    "partition",
    {
      partition: { B: [0, 1, 2, 3], N: [], rankB: 2 },
      witnesses: { yHat: [1, 1, 2, 1], basisRows: [0, 3], basisColumns: [0, 1] },
    },
  ],
  [
    "a false rank",
    "rank",
    { partition: { B: [0, 1, 2], N: [3], rankB: 2 }, witnesses: { basisRows: [0, 1], basisColumns: [0, 1] } },
  ],
  ["an infeasible point", "boundN", { paper: { boundN: 0.5 }, witnesses: { xBar: [0, 0.5, 0] } }],
  ["a suboptimal point", "boundN", { paper: { boundN: Math.SQRT2 }, witnesses: { xBar: [0, 1, 1] } }],
  ["a point outside L", "boundLK", { paper: { boundLK: 1 + 2 * Math.SQRT2 }, witnesses: { zBar: [1, 1, 0] } }],
  ["NaN", "boundLK", { paper: { boundLK: Number.NaN } }],
  ["a suboptimal centre", "centre", { paper: { boundB: boundBAt(offCentre) }, witnesses: { yBar: offCentre } }],
  ["a singular value that is too large", "boundB", { paper: { boundB: 1 } }],
  ["a singular value that is too small", "boundB", { paper: { boundB: 9 } }],
  ["an upper bound that a point beats", "interval", { lower: 1, upper: 1.2 }],
  ["a lower bound without support", "interval", { lower: 2, upper: 2 }],
])("the witnesses expose %s, whichever side has more votes", (_, step, fault) => {
  for (const results of [
    { honest: result(), liar: result(fault) },
    { liar: result(fault), honest: result() },
    { liar: result(fault), twin: result(fault), honest: result() },
  ]) {
    const { verdict, disagreements } = crosscheck(matrix, results);
    const culprits = disagreements.flatMap((disagreement) => disagreement.culprits);
    expect(verdict).toBe("disagree");
    expect(disagreements[0].step).toBe(step);
    expect(culprits).toContain("liar");
    expect(culprits).not.toContain("honest");
  }
});

test("a disagreement names the rows and the size of the difference", () => {
  const liar = result({ partition: { B: [0, 2], N: [1, 3], rankB: 1 }, witnesses: { yHat: [1, 1] } });
  const { disagreements } = crosscheck(matrix, { honest: result(), liar }, { rowNames: ["a", "b", "c", "d"] });
  expect(disagreements).toMatchObject([
    { rows: [1], difference: 1, culprits: ["liar"], message: expect.stringMatching(/^Row b /) },
  ]);
});

test("failures do not vote, and shared solvers are listed", () => {
  const timeout = { error: { code: "time-limit", message: "Out of time." } };
  expect(crosscheck(matrix, { a: result(), timeout }).verdict).toBe("inconclusive");
  const close = result({ paper: { boundN: 1.00001 }, solver: "other" });
  expect(crosscheck(matrix, { a: result(), b: result(), close, timeout })).toMatchObject({
    verdict: "agree",
    shared: [{ step: "partition", solver: "own", backends: ["a", "b"] }],
  });
});
