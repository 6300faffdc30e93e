// Solvers that lie. No false bound may get out, and a comparison must point at the liar.
import { fromRows } from "@hoffman/core";
import { mlMatrix } from "@hoffman/linalg-ml-matrix";
import { settleExactly } from "@hoffman/prover";
import { builtin } from "@hoffman/solver-builtin";
import { highs } from "@hoffman/solver-highs";
import { expect, test } from "vitest";
import { compare } from "../src/index.ts";

// B is the first four rows, of rank 2. The others leave room for feasible points that are not optimal.
const A = [
  [3, 1, 0, 0, 0],
  [-1, 2, 0, 0, 0],
  [-2, -5, 0, 0, 0],
  [1, -1, 0, 0, 0],
  [1, 2, 1, 1, 0],
  [2, -1, 3, -1, 1],
  [0, 1, -1, 4, 2],
];

const honest = { lp: highs.lp, qp: highs.qp, convex: builtin.convex, svd: mlMatrix.svd };

function liar(port, distort) {
  const solve = async (problem) => distort(await honest[port].solve(problem), problem);
  return { name: "liar", ...honest, [port]: { name: "liar", solve } };
}

const mapX = (change) => (answer) => ({ ...answer, x: answer.x?.map(change) });

async function largestSingularTriple(_, { matrix }) {
  let x = Array.from({ length: matrix.columns }, (_, j) => 1 + j);
  let value;
  for (let round = 0; round < 500; round++) {
    const next = x.map(() => 0);
    for (let i = 0; i < matrix.rows; i++) {
      const entries = [...matrix.values.keys()].slice(matrix.rowStarts[i], matrix.rowStarts[i + 1]);
      const product = entries.reduce((sum, k) => sum + matrix.values[k] * x[matrix.columnIndices[k]], 0);
      for (const k of entries) next[matrix.columnIndices[k]] += matrix.values[k] * product;
    }
    value = Math.sqrt(Math.hypot(...next));
    x = next.map((entry) => entry / value ** 2);
  }
  return { status: "optimal", message: "", value, x: Float64Array.from(x) };
}

const LIARS = {
  "flips a row of the partition": liar(
    "lp",
    mapX((x, j, all) => (j === all.length - 1 ? 1 - x : x)),
  ),
  "puts every row in B": liar(
    "lp",
    mapX(() => 0),
  ),
  "puts every row in N": liar(
    "lp",
    mapX(() => 1),
  ),
  "stops its LPs early": liar("lp", (answer) => ({
    ...mapX((x) => 0.6 * x)(answer),
    rowDuals: answer.rowDuals?.map((y) => 0.6 * y),
  })),
  "calls an infeasible point optimal": liar(
    "qp",
    mapX((x) => -x),
  ),
  "shrinks the least-norm point": liar(
    "qp",
    mapX((x) => x / 10),
  ),
  "returns a suboptimal point": liar("qp", async (_, problem) =>
    highs.qp.solve({ ...problem, curvature: problem.curvature.map((c, j) => c * 30 ** j) }),
  ),
  "returns NaN for a point": liar(
    "qp",
    mapX(() => Number.NaN),
  ),
  "returns a point of the wrong length": liar("qp", (answer) => ({ ...answer, x: answer.x.slice(1) })),
  "returns nothing": liar("lp", () => undefined),
  "returns a false centre": liar(
    "convex",
    mapX(() => 1),
  ),
  "inflates the singular value": liar("svd", (answer) => ({ ...answer, value: 10 * answer.value })),
  "returns the largest singular value": liar("svd", largestSingularTriple),
  "returns NaN for the singular value": liar("svd", (answer) => ({ ...answer, value: Number.NaN })),
  throws: liar("qp", () => Promise.reject(new Error("boom"))),
};

// In exact arithmetic, by enumerating vertices.
const truth = settleExactly(fromRows(A), { effort: "tight" });

test.each(Object.keys(LIARS))("a solver that %s", async (lie) => {
  for (const effort of ["paper", "quick", "tight"]) {
    const { results, disagreements } = await compare(A, {
      backends: ["highs", LIARS[lie], "builtin"],
      effort,
      jobs: 0,
    });
    const culprits = [...new Set(disagreements.flatMap((disagreement) => disagreement.culprits))];
    const outcome = results.liar;
    if (outcome.error) {
      expect(outcome.error).toMatchObject({ code: "inconclusive", solver: "liar" });
      continue;
    }
    // What is not refused must still be a bound, and must be blamed.
    expect(outcome.partition).toEqual(truth.partition);
    expect(outcome.upper).toBeGreaterThanOrEqual(truth.lower * (1 - 1e-9));
    expect(outcome.lower ?? 0).toBeLessThanOrEqual(truth.upper * (1 + 1e-9));
    expect(outcome.paper.boundB).toBeGreaterThan(truth.paper.boundB * (1 - 1e-4));
    const repaired = Object.entries(truth.paper).every(
      ([factor, value]) => Math.abs(outcome.paper[factor] / value - 1) < 1e-4,
    );
    expect(culprits).toEqual(repaired ? [] : ["liar"]);
    // A point that is merely stretched says the same about the partition; every other lie must show.
    if (lie !== "stops its LPs early") expect(repaired).toBe(false);
  }
});
