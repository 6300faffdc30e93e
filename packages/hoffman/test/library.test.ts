import { highs } from "@hoffman/solver-highs";
import { expect, test } from "vitest";
import { backends, bound, partition } from "../src/index.ts";

const A = [
  [3, 1, 0],
  [-1, 2, 0],
  [-2, -5, 0],
  [1, 2, 1],
  [2, -1, 3],
];
const here = { jobs: 0 };

test.each(backends.filter(({ name }) => name !== "auto"))(
  "$name uses the solvers that it lists",
  async ({ name, ports }) => {
    const { steps, partition } = await bound(A, { ...here, backend: name, effort: "paper" });
    const used = Object.fromEntries(steps.map(({ step, solver }) => [step, solver]));
    expect(partition).toEqual({ B: [0, 1, 2], N: [3, 4], rankB: 2 });
    expect(used).toMatchObject({
      partition: ports.lp,
      boundN: ports.qp,
      centre: ports.convex,
      boundB: ports.svd,
      boundLK: ports.qp,
    });
  },
);

test("the result says which ports an outside backend left to the built-ins", async () => {
  const { warnings } = await bound(A, { backend: { name: "mine", lp: highs.lp }, qp: "highs" });
  expect(warnings).toEqual([expect.stringMatching(/built-in.*mine.*: convex, svd/)]);
});

test("the key rows are the ones that make the constant large", async () => {
  // The thin wedge of the last two rows has H₀ = 1000; the first row adds next to nothing.
  const { keyRows } = await bound(
    [
      [0, 0, 1],
      [1, 0.001, 0],
      [-1, 0.001, 0],
    ],
    here,
  );
  expect(keyRows.map(({ row }) => row).sort()).toEqual([1, 2]);
  expect(keyRows[0].share).toBeCloseTo(0.5, 3);
});

test("exact arithmetic settles a nearly dependent system", async () => {
  const nearly = [
    [1, 1],
    [-1, -1 - 2 ** -40],
  ];
  expect((await partition(nearly, here)).partition).toEqual({ B: [], N: [0, 1], rankB: 0 });
  expect(await partition(nearly, here)).not.toHaveProperty("upper");
  // The vertex of Au = 1 is about 2⁴¹ · (1, −1).
  expect((await bound(nearly, here)).upper / (2 ** 41 * Math.SQRT2)).toBeCloseTo(1, 3);
});

test.each([
  { effort: "heroic" },
  { timeLimit: 0 },
  { jobs: 1.5 },
  { rowNames: ["one"] },
  { backend: "./nowhere.js" },
  { backend: {} },
  { lp: null },
  { svd: "highs" },
])("%o is a usage error", (options) =>
  expect(bound(A, { ...here, ...options })).rejects.toMatchObject({ code: "usage" }),
);
