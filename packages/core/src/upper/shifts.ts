import {
  concatenate,
  EPSILON,
  filled,
  fromTriplets,
  gather,
  indicesWhere,
  multiply,
  norm,
  type PreciseMatrix,
  reciprocalPowerOfTwo,
  roundUp,
  rowNorms,
  scatter,
  selectRows,
  stackRows,
  times,
  withColumn,
} from "@hoffman/linalg";
import { Bracket, type LeastNormProblem } from "../algorithm1/least-norm/bracket.ts";
import { leastNorm } from "../algorithm1/least-norm/least-norm.ts";
import type { Subspace } from "../algorithm1/partition/subspace.ts";
import { denseCost } from "../budget.ts";
import type { FeasibleSet } from "../feasible-set.ts";
import { equivalence, type Norm, normOf } from "../norms.ts";
import type { Programs } from "../programs/programs.ts";
import type { Shortest } from "../programs/shortest-point.ts";
import type { ShiftWitness } from "../result.ts";
import type { Run } from "../run.ts";
import type { Search } from "../search.ts";
import { NOISE, POLISH } from "../tolerances.ts";

/** x ∈ L and θ ≥ 0 with aᵢᵀx + θσᵢ ≥ rᵢ, as checked. Its `norm` is at least ‖x‖ + θρ. */
export interface Shift {
  readonly x: Float64Array;
  readonly theta?: number;
  readonly norm: number;
}

/** With a bound on the distance from x to the point that is exactly in L. */
export type CheckedShift = Shift & { readonly offset: number };

/** With a multiplier for each row of N. */
export type SolvedShift = Shift & { readonly multipliers: Float64Array };

/** The shift is absent if the solver gave nothing that could be mended. */
export interface Found {
  readonly shift?: CheckedShift;
  readonly multipliers: Float64Array;
}

/** What each row adds to the square of a shift. */
export function sharesOfShift(multipliers: Float64Array, sides: Float64Array): Float64Array {
  return multipliers.map((multiplier, i) => (multiplier > 0 && sides[i] > 0 ? multiplier * sides[i] : 0));
}

export function shiftWitness({ x, theta }: Shift, unit: number): ShiftWitness {
  return { x: [...times(unit, x)], ...(theta !== undefined && { theta: unit * theta }) };
}

/**
 * The least-norm problem for a shift. Where Z is a point, as for a cone, there is no θ. Otherwise its variables are
 * (x, θτ), for a power of two τ near ρ, and its last row is θ ≥ 0. A side of −Infinity leaves its row out.
 */
export class Shifts {
  readonly subspace: Subspace;
  rows: PreciseMatrix;
  /** Every row is positive here. */
  interior: Float64Array;
  private readonly radius: number;
  private readonly p: Norm;
  private tau = 0;
  /** Whether τ is final. Programs are built for one τ. */
  private isSettled: boolean;

  constructor(private readonly P: FeasibleSet) {
    this.radius = P.position?.boundedPart.length ?? 0;
    this.p = P.system.norms.distance;
    this.subspace = this.radius > 0 ? P.L.lifted() : P.L;
    this.rows = P.rowsOfN;
    this.interior = times(-1, P.recession);
    this.isSettled = this.radius === 0;
    if (this.radius > 0) this.lift(this.radius);
  }

  /** The first call also settles τ. In ℓ₂, the square of ‖x‖ + θρ is least where τ² : ρ² is as ‖x‖ : θρ. */
  async shortest(sides: Float64Array, run: Run): Promise<SolvedShift> {
    if (this.isSettled) return this.solve(sides, run);
    this.isSettled = true;
    const first = await this.solve(sides, run);
    const ratio = Math.sqrt(norm(first.x) / ((first.theta as number) * this.radius));
    if (this.p !== "2" || !(Math.abs(Math.log2((ratio * this.radius) / this.tau)) > 0.5)) return first;
    this.lift(this.radius * Math.min(4, Math.max(0.25, ratio)));
    const second = await this.solve(sides, run);
    return second.norm < first.norm ? second : first;
  }

  /** For a search. On a thin cone a warm start's answer may need much mending, and the solver then starts afresh. */
  async find(sides: Float64Array, programs: Programs, search: Search): Promise<Found> {
    if (!this.isSettled) await this.shortest(sides, search.run);
    const { columns, values } = this.rows;
    if (!sides.some((side) => side > 0))
      return { shift: { ...this.read(filled(columns, 0), 0), offset: 0 }, multipliers: filled(sides.length, 0) };
    const program = programs.shift(this);
    const bracket = new Bracket(this.problem(sides).problem);
    const offer = async (afresh: boolean): Promise<Shortest> => {
      const answer = await program.solve(this.withTheta(sides), search, { afresh });
      bracket.offerPoint(answer.x);
      search.spent += 200 * (values.length + this.subspace.equations.values.length) * denseCost(columns) ** 0.5;
      return answer;
    };
    const first = await offer(false);
    const isGood = bracket.upper <= (1 + POLISH) * normOf(first.x, this.p);
    const { multipliers } = isGood || !program.series.isWarm ? first : await offer(true);
    const shift = bracket.x && { ...this.read(bracket.x, bracket.upper), offset: bracket.offset };
    return { shift, multipliers: multipliers.subarray(0, sides.length) };
  }

  /** For a point that is exactly in L: the least of each row, its length, and the most that it and θz add to x. */
  measure({ x, theta }: Shift): { values: Float64Array; norm: number; excess: number } {
    const { subspace, rows, p } = this;
    const point = theta === undefined ? x : concatenate(x, Float64Array.of(theta * this.tau));
    const { values, length, offset } = subspace.beside(rows, point, NOISE, p);
    const excess = roundUp(offset * equivalence("2", p, x.length) + (theta ?? 0) * this.radius, 3);
    return { values: values.subarray(0, this.P.N.length), norm: this.read(point, length).norm, excess };
  }

  release(): void {
    this.subspace.release();
  }

  private async solve(sides: Float64Array, run: Run): Promise<SolvedShift> {
    const { problem, kept } = this.problem(sides);
    // With θ the program is as thin as P, and a second solver would spend long to gain little.
    const solution = await leastNorm(problem, "shift", run, this.radius === 0 && this.p === "2");
    const multipliers = scatter(solution.multipliers, kept, this.rows.rows).subarray(0, sides.length);
    return { ...this.read(solution.x, solution.norm), multipliers };
  }

  private problem(given: Float64Array): { problem: LeastNormProblem; kept: Int32Array } {
    const { rows, subspace, interior, p } = this;
    const sides = this.withTheta(given);
    const kept = indicesWhere(sides.length, (i) => sides[i] > -Infinity);
    const problem = { rows: selectRows(rows, kept), rhs: gather(sides, kept), interior, p };
    return { problem: subspace.rank > 0 ? { ...problem, subspace } : problem, kept };
  }

  private withTheta(sides: Float64Array): Float64Array {
    return this.radius > 0 ? concatenate(sides, new Float64Array(1)) : sides;
  }

  /** `length` bounds that of a point that is exactly in the subspace, and has the same θ. */
  private read(point: Float64Array, length: number): Shift {
    if (this.radius === 0) return { x: point, norm: length };
    const last = point[point.length - 1];
    const theta = last / this.tau;
    const share = last / length || 0;
    const rest = { 2: Math.sqrt(Math.max(0, 1 - share ** 2) + 4 * EPSILON), inf: 1, 1: 1 - share + 2 * EPSILON }[
      this.p
    ];
    return { x: point.subarray(0, -1), theta, norm: roundUp(length * rest + theta * this.radius, 5) };
  }

  /** θ = 1 serves the rows of B₀, whose σ are positive, and enough of the direction of recession serves the others. */
  private lift(tau: number): void {
    const { rowsOfN, N, recession, position } = this.P;
    const { columns } = rowsOfN;
    const floors = gather(position?.boundedPart.floors as Float64Array, N);
    this.tau = 1 / reciprocalPowerOfTwo(tau);
    this.rows = stackRows(
      withColumn(rowsOfN, times(1 / this.tau, floors)),
      fromTriplets(1, columns + 1, [0], [columns], [1]),
    );
    const lengths = rowNorms(rowsOfN);
    const step = multiply(rowsOfN, recession).reduce(
      (most, rate, i) => (floors[i] > 0 ? most : Math.max(most, (2 * floors[i] - lengths[i] * this.radius) / rate)),
      0,
    );
    this.interior = concatenate(times(-step, recession), Float64Array.of(this.tau));
  }
}
