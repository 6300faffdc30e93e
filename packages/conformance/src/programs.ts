import { fromRows, type QuadraticProgram, transpose } from "@hoffman/core";
import { scale } from "@hoffman/linalg";
import { dot, seeded, tabulate, times } from "./vectors.ts";

/** A program whose answer is known. A linear one has zero curvature. */
export interface Case {
  readonly name: string;
  readonly program: QuadraticProgram;
  readonly optimum: number | "infeasible" | "unbounded";
}

type Range = readonly [lower: number, upper: number];
type Row = readonly [coefficients: number[], range: Range];

const FREE: Range = [-Infinity, Infinity];
const atLeast = (lower: number): Range => [lower, Infinity];
const atMost = (upper: number): Range => [-Infinity, upper];
const exactly = (value: number): Range => [value, value];
const POSITIVE = [atLeast(0), atLeast(0)];

function programOf(
  cost: number[],
  rows: Row[],
  columns = cost.map(() => FREE),
  curvature = cost.map(() => 0),
): QuadraticProgram {
  return {
    cost: Float64Array.from(cost),
    curvature: Float64Array.from(curvature),
    matrix: fromRows(
      rows.map(([coefficients]) => coefficients),
      cost.length,
    ),
    rowLower: Float64Array.from(rows, ([, range]) => range[0]),
    rowUpper: Float64Array.from(rows, ([, range]) => range[1]),
    columnLower: Float64Array.from(columns, (range) => range[0]),
    columnUpper: Float64Array.from(columns, (range) => range[1]),
  };
}

export const objective = ({ cost, curvature }: QuadraticProgram, x: ArrayLike<number>): number =>
  dot(
    cost.map((value, j) => value + (curvature[j] * x[j]) / 2),
    x,
  );

export interface Planted extends Case {
  readonly optimum: number;
}

/** A program built around a chosen point and multipliers that satisfy its optimality conditions. */
export function planted(seed: number, rows: number, columns: number, curved: boolean): Planted {
  const random = seeded(seed);
  const x = tabulate(columns, random);
  // A heavy diagonal keeps the rows that hold at x far from dependent: these test an adapter, not a solver's strength.
  const coefficients = tabulate(rows, (i) =>
    tabulate(columns, (j) => random() + (i === j ? 2 * Math.sqrt(columns) : 0)),
  );
  // The first `columns` rows hold at x, by turns at a lower side, at an upper side and as equalities.
  const multipliers = tabulate(rows, (i) => (i < columns ? (i % 3 === 1 ? -1 : 1) * (1.5 + random()) : 0));
  const ranges = coefficients.map((row, i): Range => {
    const value = dot(row, x);
    if (i >= columns) return [atLeast(value - 1), atMost(value + 1), [value - 1, value + 2] as const][i % 3];
    return [atLeast(value), atMost(value), exactly(value)][i % 3];
  });
  const curvature = tabulate(columns, () => (curved ? 1.5 + random() : 0));
  const cost = times(transpose(fromRows(coefficients)), multipliers).map((value, j) => value - curvature[j] * x[j]);
  const program = programOf(
    cost,
    coefficients.map((row, i) => [row, ranges[i]]),
    undefined,
    curvature,
  );
  return { name: `${rows} dense rows of every kind`, program, optimum: objective(program, x) };
}

/** The same problem with rows in units from 1e-4 to 1e4 and variables in units from 1e-2 to 1e2. */
function badlyScaled({ program, optimum }: Planted): Case {
  const rowUnits = program.rowLower.map((_, i) => 10 ** (((2 * i) % 9) - 4));
  const columnUnits = program.cost.map((_, j) => 10 ** ((j % 5) - 2));
  const rescaled = {
    ...program,
    matrix: scale(program.matrix, rowUnits, columnUnits),
    cost: program.cost.map((value, j) => value * columnUnits[j]),
    curvature: program.curvature.map((value, j) => value * columnUnits[j] ** 2),
    rowLower: program.rowLower.map((value, i) => value * rowUnits[i]),
    rowUpper: program.rowUpper.map((value, i) => value * rowUnits[i]),
  };
  return { name: "bad scaling", program: rescaled, optimum };
}

const known = (name: string, optimum: Case["optimum"], ...parts: Parameters<typeof programOf>): Case => ({
  name,
  optimum,
  program: programOf(...parts),
});

// biome-ignore format: one case a line
export const linearCases = (): Case[] => [
  known("optimal", -7, [-1, -2], [[[1, 1], atMost(4)], [[-1, 1], atMost(2)]], POSITIVE),
  known("infeasible", "infeasible", [1, 1], [[[1, 1], atMost(1)], [[1, 2], atLeast(3)]], POSITIVE),
  known("unbounded", "unbounded", [-1, -1], [[[1, -1], atMost(1)]], POSITIVE),
  known("free variables", -3, [1, 1], [[[1, 2], atLeast(-5)], [[2, 1], atLeast(-4)]]),
  known("equalities", 5, [1, 2, 3], [[[1, 1, 1], exactly(3)], [[1, -1, 0], exactly(-1)]], [atLeast(0), atLeast(0), atLeast(0)]),
  known("dependent equalities", 1, [1, 2], [[[1, 1], exactly(1)], [[2, 2], exactly(2)]], POSITIVE),
  known("rows with two sides or none", -4, [1, -3], [[[1, 1], [2, 5]], [[1, -1], [-1, 0]], [[3, 1], FREE]], [FREE, atMost(1.5)]),
  known("bounds of every kind", -4, [1, -1, 1, -1], [[[1, 1, 1, 1], atMost(10)]], [atLeast(-2), atMost(-1), exactly(2), [1, 5]]),
  known("empty rows", 1, [1, 2], [[[0, 0], atMost(0)], [[1, 1], atLeast(1)], [[0, 0], exactly(0)]], POSITIVE),
  known("an empty row that cannot hold", "infeasible", [1, 2], [[[0, 0], atLeast(1)], [[1, 1], atLeast(1)]], POSITIVE),
  known("an empty column", 1, [1, 0], [[[1, 0], atLeast(1)]]),
  known("no rows", -3, [1, -1], [], [[-1, 1], [0, 2]]),
  known("no cost", 0, [0, 0], [[[1, 1], atLeast(1)], [[1, -1], exactly(3)]]),
  known("a small coefficient", -2, [-1, 0], [[[1, -1e-10], atMost(1)]], [FREE, [0, 1e10]]),
  known("a degenerate cone, as in the partition", -1, [0, 0, -1, -1, -1], [[[1, 0, 1, 0, 0], atMost(0)], [[-1, 0, 0, 1, 0], atMost(0)], [[1, 1, 0, 0, 1], atMost(0)]], [FREE, FREE, [0, 1], [0, 1], [0, 1]]),
  planted(1, 40, 15, false),
  badlyScaled(planted(2, 12, 5, false)),
];

// biome-ignore format: one case a line
export const quadraticCases = (): Case[] => [
  known("optimal", 1, [0, 0], [[[1, 1], atLeast(2)]], POSITIVE, [1, 1]),
  known("infeasible", "infeasible", [0, 0], [[[1, 1], atMost(1)], [[1, 1], atLeast(2)]], [FREE, FREE], [1, 1]),
  known("unbounded", "unbounded", [0, -1], [[[1, -1], atMost(1)]], [FREE, FREE], [1, 0]),
  known("free variables", 2.5, [0, 0], [[[1, 2], atMost(-5)]], [FREE, FREE], [1, 1]),
  known("equalities", 6, [0, 0], [[[1, 1], exactly(4)]], [FREE, FREE], [1, 3]),
  known("dependent equalities", 1, [0, 0], [[[1, 1], exactly(2)], [[2, 2], exactly(4)]], [FREE, FREE], [1, 1]),
  known("bounds of every kind", 7, [0, 0, 0], [[[1, 1, 1], atMost(10)]], [atLeast(1), atMost(-2), exactly(3)], [1, 1, 1]),
  known("empty rows", 1, [0, 0], [[[0, 0], atMost(0)], [[1, 1], atLeast(2)], [[0, 0], exactly(0)]], [FREE, FREE], [1, 1]),
  known("no rows", -3, [-2, 4], [], [FREE, FREE], [2, 4]),
  known("an optimum inside", -1, [-1, -1], [[[1, 1], atMost(5)]], [FREE, FREE], [1, 1]),
  known("some variables with no curvature", 1.5, [0, 1], [[[1, 1], atLeast(2)]], [FREE, FREE], [1, 0]),
  planted(3, 40, 15, true),
  badlyScaled(planted(4, 12, 5, true)),
];

/** The cube |x| ≤ 1 with x₀ and x₁ mixed, and one side open. Returns the program for each cost. */
export function costFamily(): Case[] {
  const rows: Row[] = [
    [
      [1, 1, 0],
      [-1, 1],
    ],
    [
      [1, -1, 0],
      [-1, 1],
    ],
    [[0, 0, 1], atMost(1)],
  ];
  const optima: [number[], Case["optimum"]][] = [
    [[1, 0, 0], -1],
    [[2, 5, -1], -6],
    [[0, 0, 1], "unbounded"],
    [[-3, 1, -2], -5],
    [[0, 0, 0], 0],
    [[1, 1, -1], -2],
  ];
  return optima.map(([cost, optimum]) => known(`cost ${cost.join(", ")}`, optimum, cost, rows));
}
