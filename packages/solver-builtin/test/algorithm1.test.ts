import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { combine, dot, expectClose, identity, negated, paper, partition, planted, range, reals } from "./support.ts";

describe("closed forms", () => {
  test.each([1, 2, 7, 60])("the box [I; −I] in %i dimensions has ȳ = 1/2n, so σ = √2/2n", async (n) => {
    const result = await paper([...identity(n), ...negated(identity(n))]);
    expect(result.partition).toEqual({ B: range(2 * n), N: [], rankB: n });
    expectClose(result.upper, 2 * Math.SQRT2 * n);
    expect(result.paper).toMatchObject({ boundN: 0, boundLK: 1 });
  });

  test.each([2, 9, 80])("the simplex [I; −1ᵀ] in %i dimensions has σ = 1/(n + 1)", async (n) => {
    expectClose((await paper([...identity(n), range(n).map(() => -1)])).upper, 2 * (n + 1));
  });

  test.each([2, 10, 300])("the isotonic cone on %i points has x̄ in unit steps about 0", async (n) => {
    const rows = range(n - 1).map((i) => range(n).map((j) => Number(j === i) - Number(j === i + 1)));
    const result = await paper(rows);
    expect(result.partition.B).toEqual([]);
    expectClose(result.upper, Math.sqrt((n ** 3 - n) / 12), 1e-7);
  });

  test("a line and a half-plane use all three factors", async () => {
    const { paper: factors, steps } = await paper([
      [1, 0],
      [-1, 0],
      [0, 1],
    ]);
    expectClose(factors.boundN, 1);
    expectClose(factors.boundB, 2 * Math.SQRT2);
    expectClose(factors.boundLK, 3);
    expectClose(factors.bound, 6 * Math.SQRT2);
    expect(steps.map(({ step }) => step)).toEqual(["partition", "boundN", "centre", "boundB", "boundLK"]);
  });
});

describe("the paper's examples", () => {
  test("[1; −1] has N empty and [1; 1] has B empty", async () => {
    expect((await partition([[1], [-1]])).N).toEqual([]);
    expect((await partition([[1], [1]])).B).toEqual([]);
  });

  test.each([0.5, 1e-3, 1e-9])("the homogenised system stays small at ε = %d, with x̄ = (0, −1, −1 − ε)", async (e) => {
    const result = await paper([
      [1, e, -1],
      [-1, e, -1],
      [0, -1, 0],
      [0, 0, -1],
    ]);
    expectClose(result.upper, Math.hypot(1, 1 + e));
  });
});

describe("seeded properties", () => {
  const systems = fc
    .record({
      balanced: fc.constantFrom(0, 2, 3, 6, 11),
      slack: fc.integer({ min: 0, max: 9 }),
      columns: fc.integer({ min: 2, max: 7 }),
      seed: fc.nat(1e6),
    })
    .filter(({ balanced, slack }) => balanced + slack > 0);
  const forAll = (check) =>
    fc.assert(
      fc.asyncProperty(systems, (s) => check(planted(s.balanced, s.slack, s.columns, s.seed), s)),
      { seed: 1, numRuns: 60 },
    );

  test.each(["compact", "paper"])("the %s LP finds the planted partition", (partitionLp) =>
    forAll(async (rows, { balanced }) => {
      expect((await partition(rows, { partitionLp })).B).toEqual(range(balanced));
    }),
  );

  test("permuting rows changes nothing", () =>
    forAll(async (rows) => expectClose((await paper(rows.toReversed())).upper, (await paper(rows)).upper, 1e-6)));

  test("rotating columns changes nothing", () =>
    forAll(async (rows, { columns, seed }) => {
      const [axis] = reals(1, columns, seed);
      const reflected = rows.map((row) => combine([1, (-2 * dot(row, axis)) / dot(axis, axis)], [row, axis]));
      expectClose((await paper(reflected)).upper, (await paper(rows)).upper, 1e-6);
    }));

  test.each([3, 2 ** -20, 1e200, 1e-200])("scaling by %d divides the bound by it", (factor) =>
    forAll(async (rows) => {
      const scaled = rows.map((row) => row.map((value) => factor * value));
      expectClose(factor * (await paper(scaled)).upper, (await paper(rows)).upper, 1e-6);
    }),
  );

  test("scaling rows and columns by 2^±200 keeps the partition and the rank", () =>
    forAll(async (rows, { columns, seed }) => {
      const [left, right] = [rows.length, columns].map((size, k) =>
        reals(1, size, seed + k)[0].map((v) => 2 ** Math.round(200 * v)),
      );
      expect(await partition(rows.map((row, i) => row.map((value, j) => left[i] * value * right[j])))).toEqual(
        await partition(rows),
      );
    }));

  test("no sampled point beats the bound", () =>
    forAll(async (rows, { columns, seed }) => {
      const { upper } = await paper(rows);
      for (const u of reals(10, columns, seed + 1)) {
        const violation = Math.max(0, ...rows.map((row) => dot(row, u)));
        expect(distanceToCone(rows, u)).toBeLessThanOrEqual(upper * violation * (1 + 1e-9));
      }
    }));
});

/** By Hildreth's method, whose dual value rises to the distance from below. */
function distanceToCone(rows, u) {
  const y = rows.map(() => 0);
  let point = u;
  for (let sweep = 0; sweep < 60; sweep++) {
    for (const [i, row] of rows.entries()) {
      const change = Math.max(-y[i], dot(row, point) / (dot(row, row) || 1));
      y[i] += change;
      point = combine([1, -change], [point, row]);
    }
  }
  return Math.sqrt(Math.max(0, dot(u, u) - dot(point, point)));
}

test("the circulation cone's N is the arcs inside strong components", async () => {
  const side = 14;
  const nodes = side * side;
  const edges = range(nodes).flatMap((v) => [
    ...((v + 1) % side ? [[v, v + 1]] : []),
    ...(v + side < nodes ? [[v, v + side]] : []),
  ]);
  const [coins] = reals(1, edges.length, 5);
  const arcs = edges.map((edge, k) => (coins[k] < 0 ? edge : edge.toReversed()));
  const reaches = (from, to) => {
    const seen = new Set([from]);
    for (const node of seen) for (const [tail, head] of arcs) if (tail === node) seen.add(head);
    return seen.has(to);
  };
  const incidence = range(nodes).map((v) => arcs.map(([tail, head]) => Number(tail === v) - Number(head === v)));
  const { partition: found } = await paper([...incidence, ...negated(incidence), ...negated(identity(arcs.length))]);
  const onCycles = range(arcs.length).filter((k) => reaches(arcs[k][1], arcs[k][0]));
  expect(onCycles.length).toBeGreaterThan(0);
  expect(found.N).toEqual(onCycles.map((k) => 2 * nodes + k));
});

test("a dense system large enough for the SIMD kernels keeps its planted partition and rank", async () => {
  expect(await partition(planted(70, 90, 100, 3))).toEqual({ B: range(70), N: range(160).slice(70), rankB: 69 });
});
