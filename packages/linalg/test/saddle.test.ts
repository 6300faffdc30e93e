import { describe, expect, test } from "vitest";
import { filled, fromRows, maxAbs, multiply, multiplyTransposed, plusMultiple, seededVector } from "../src/index.ts";
import { minimumDegreeOrder } from "../src/ordering/minimum-degree.ts";
import { AssembledNormalEquations } from "../src/saddle/assembled.ts";
import { DenseNormalEquations } from "../src/saddle/dense.ts";
import { PreciseLdl } from "../src/saddle/precise-ldl.ts";
import { Saddle } from "../src/saddle/saddle.ts";
import { SupernodalLdl } from "../src/saddle/supernodal-ldl.ts";
import { analyse } from "../src/saddle/symbolic.ts";
import { fromTriplets, transpose } from "../src/sparse.ts";

const random = (rows, columns, density) =>
  fromRows(
    Array.from({ length: rows }, (_, i) =>
      seededVector(columns, i).map((value) => (Math.abs(value) < density ? value / density : 0)),
    ),
  );

describe.each([
  ["sparse", (matrix) => new SupernodalLdl(matrix, analyse(matrix))],
  ["double-double", (matrix) => new PreciseLdl(matrix, analyse(matrix))],
  ["Cholesky by columns", (matrix) => new DenseNormalEquations(matrix, false)],
  ["Cholesky by rows", (matrix) => new DenseNormalEquations(matrix, true)],
  ["assembled by columns", (matrix) => new AssembledNormalEquations(matrix, false)],
  ["assembled by rows", (matrix) => new AssembledNormalEquations(matrix, true)],
  ["QR by columns", (matrix) => new DenseNormalEquations(matrix, false, "qr")],
  ["QR by rows", (matrix) => new DenseNormalEquations(matrix, true, "qr")],
])("%s factorisation", (_, make) => {
  test.each([
    [1, 1, 1],
    [7, 3, 1],
    [30, 141, 0.1],
    [261, 45, 0.05],
    [150, 171, 0.2],
    [403, 350, 0.008],
  ])("recovers a planted solution at %i × %i", (rows, columns, density) => {
    const matrix = random(rows, columns, density);
    const [x, y] = [seededVector(columns, 901), seededVector(rows, 902)];
    const factorisation = make(matrix);
    factorisation.factor(filled(columns, 2), filled(rows, 0.5));
    const solved = factorisation.solve(
      plusMultiple(multiplyTransposed(matrix, y), 2, x),
      plusMultiple(multiply(matrix, x), -0.5, y),
    );
    expect(maxAbs(plusMultiple(solved.x, -1, x))).toBeLessThan(1e-12);
    expect(maxAbs(plusMultiple(solved.y, -1, y))).toBeLessThan(1e-12);
  });
});

test("moves to more precision when the normal equations are singular in doubles", () => {
  const gap = 2 ** -34;
  const matrix = fromRows([
    [1, 1],
    [1, 1 + gap],
  ]);
  const { x } = new Saddle(matrix)
    .factor(filled(2, 1), filled(2, 0))
    .attempt(filled(2, 0), Float64Array.of(0, gap), 1e-13);
  expect(x[0]).toBeCloseTo(-1, 4);
  expect(x[1]).toBeCloseTo(1, 4);
});

test("reports the residual of an inconsistent system", () => {
  const saddle = new Saddle(fromRows([[1], [1]])).factor(filled(1, 1), filled(2, 0));
  expect(saddle.attempt(filled(1, 0), Float64Array.of(0, 1), 1e-13).error).toBeGreaterThan(0.1);
});

test("orders a tree with no fill", () => {
  const size = 200;
  const children = Array.from({ length: size - 1 }, (_, i) => i + 1);
  const parents = children.map((child) => (child - 1) >> 1);
  const graph = transpose(
    fromTriplets(size, size, [...children, ...parents], [...parents, ...children], filled(2 * size - 2, 1)),
  );
  const order = minimumDegreeOrder({ starts: graph.rowStarts, neighbours: graph.columnIndices }, Infinity);
  expect(new Set(order).size).toBe(size);
  for (const [place, node] of order.entries()) {
    const neighbours = graph.columnIndices.subarray(graph.rowStarts[node], graph.rowStarts[node + 1]);
    expect(neighbours.filter((other) => order.indexOf(other) > place).length).toBeLessThan(2);
  }
});

test("refuses a pattern whose factor would not fit, and states the limit", () => {
  const [size, perRow] = [60_000, 12];
  const rows = Int32Array.from({ length: size * perRow }, (_, k) => k / perRow);
  const columns = Int32Array.from(seededVector(rows.length, 0), (value) => Math.abs(value) * size);
  const saddle = new Saddle(fromTriplets(size, size, rows, columns, filled(rows.length, 1)));
  expect(() => saddle.factor(filled(size, 1), filled(size, 1))).toThrow(/limit of 1.5 GB/);
});
