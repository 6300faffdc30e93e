import { expect, test } from "vitest";
import { fromRows, toSparse } from "../src/index.ts";

const rows = [
  [0, 2, 0],
  [3, 0, -1],
];
const size = { rows: 2, columns: 3 };

test.each([
  ["typed rows", rows.map((row) => Float32Array.from(row))],
  ["an indexed matrix", { ...size, get: (i, j) => rows[i][j] }],
  [
    "triplets with duplicates",
    { ...size, rowIndices: [1, 0, 1, 1, 0], columnIndices: [2, 1, 0, 0, 0], values: [-1, 2, 1, 2, 0] },
  ],
  ["unsorted compressed rows", { ...size, rowStarts: [0, 1, 3], columnIndices: [1, 2, 0], values: [2, -1, 3] }],
])("takes %s", (_, input) => {
  expect(toSparse(input)).toEqual(fromRows(rows));
});

test.each([
  [[[1, Number.NaN]], /A\[0\]\[1\] is NaN/],
  [[[1], [-Infinity]], /A\[1\]\[0\] is -Infinity/],
  [[["1"]], /A\[0\]\[0\] is "1"/],
  [[[1, 2], [3]], /A\[1\] has 1 entries/],
  [[1, 2], /A\[0\] is not an array/],
  [[], /empty/],
  [null, /a matrix is/],
  [{ ...size, rowIndices: [2], columnIndices: [0], values: [1] }, /entry 0 is at \(2, 0\)/],
  [{ ...size, rowIndices: [0, 0], columnIndices: [1, 1], values: [1e308, 1e308] }, /A\[0\]\[1\] is Infinity/],
  [{ ...size, rowStarts: [0, 2, 1], columnIndices: [0], values: [1] }, /rowStarts/],
])("refuses %j and names the place", (input, message) => {
  expect(() => toSparse(input)).toThrow(message);
});
