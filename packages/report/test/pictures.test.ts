import { fromRows, fromTriplets } from "@hoffman/core";
import { bound } from "@hoffman/hoffman";
import fc from "fast-check";
import { expect, test } from "vitest";
import { binPattern } from "../src/pictures/bins.ts";
import { distance, planeOf, scaled } from "../src/pictures/geometry.ts";
import { timeRatios } from "../src/pictures/profile.ts";

const smallRows = (columns, maxLength) =>
  fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: columns, maxLength: columns }), {
    minLength: 1,
    maxLength,
  });

async function drawn(rows) {
  const matrix = fromRows(rows);
  const result = await bound(matrix, { effort: "tight", jobs: 0 });
  return { result, ...planeOf(matrix, result, 1.5) };
}

test("a wedge's witness is its apex, and the nearest point of P is the origin", async () => {
  const { unit, witness } = await drawn([
    [-0.25, 1],
    [-0.25, -1],
  ]);
  expect(distance(scaled(witness.u, unit), [-4, 0])).toBeLessThan(1e-6);
  expect(distance(witness.nearest, [0, 0])).toBe(0);
});

test("for any two columns, the shapes satisfy their rows and the witness lies at the lower bound from P", async () => {
  const holds = async (rows) => {
    const { result, unit, window, region, cone, rays, witness } = await drawn(rows);
    const worst = ([x, y]) => unit * Math.max(...rows.map(([a, b]) => a * x + b * y));
    for (const { at } of region) expect(worst(at)).toBeLessThan(1.01);
    for (const point of [...rays, ...cone.map(({ at }) => at)]) expect(worst(point)).toBeLessThan(0.01);
    if (result.upper === 0) return;
    expect(worst(witness.u)).toBeCloseTo(1, 9);
    expect(worst(witness.nearest)).toBeLessThan(1e-9);
    const length = unit * distance(witness.u, witness.nearest);
    expect(length).toBeGreaterThan(result.lower * (1 - 1e-9));
    expect(length).toBeLessThan(result.upper * (1 + 1e-9));
    for (const [x, y] of [witness.u, witness.nearest]) {
      expect(window.left < x && x < window.right && window.bottom < y && y < window.top).toBe(true);
    }
  };
  await fc.assert(fc.asyncProperty(smallRows(2, 5), holds), { seed: 1, numRuns: 150 });
});

test("a small matrix's cells are its non-zeros, each in its row's part", () => {
  const holds = (rows) => {
    const B = rows.map((_, row) => row).filter((row) => row % 3 === 0);
    const painted = rows.map((row) => row.map(() => ""));
    for (const { top, left, right, part } of binPattern(fromRows(rows), B).cells) painted[top].fill(part, left, right);
    expect(painted).toEqual(rows.map((row, i) => row.map((value) => (value === 0 ? "" : B.includes(i) ? "B" : "N"))));
  };
  fc.assert(fc.property(smallRows(64, 10), holds), { seed: 1, numRuns: 30 });
});

test("binning loses neither a lone non-zero nor a lone row of B", () => {
  const { cells, bands } = binPattern(fromTriplets(100_001, 50_001, [100_000], [50_000], [1]), [70_000]);
  expect(cells).toMatchObject([{ bottom: 100_001, right: 50_001, part: "N" }]);
  const [band, ...others] = bands.filter(({ part }) => part === "B");
  expect([band.top <= 70_000, band.bottom > 70_000, others]).toEqual([true, true, []]);
});

test("the profile measures from the best sound answer, and leaves out wrong and missing ones", () => {
  const attempt = (backend, seconds, rest) => ({ backend, seconds, kind: "solved", blamed: false, ...rest });
  const ratios = timeRatios([
    [attempt("a", 3), attempt("b", 1), attempt("c", 0.1, { blamed: true })],
    [attempt("a", 2), attempt("b", 0, { kind: "timeout" }), attempt("c", 8)],
  ]);
  expect(Object.fromEntries(ratios)).toEqual({ a: [1, 3], b: [1], c: [4] });
});
