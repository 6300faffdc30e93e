import {
  entrywiseQuotient,
  lengthAbove,
  multiply,
  type Precise,
  preciseMultiplyTransposed,
  preciseSum,
  roundUp,
  scatter,
  selectRows,
} from "@hoffman/linalg";
import { WORK } from "../budget.ts";
import type { FeasibleSet } from "../feasible-set.ts";
import type { Norm } from "../norms.ts";
import type { Programs } from "../programs/programs.ts";
import type { Combination } from "../result.ts";
import type { Run } from "../run.ts";
import { Search } from "../search.ts";
import { AGREEMENT, NEGLIGIBLE } from "../tolerances.ts";
import { type Functional, PolytopeRanges, type Range, valueIn } from "./polytope-ranges.ts";
import { Shifts } from "./shifts.ts";
import type { Enclosure } from "./simplex.ts";
import type { TiltMap } from "./tilt.ts";

/** For each row of N. Where there is none, the enclosure's stands. */
export type RangesOfN = readonly (Range | undefined)[];

/** Theorem 4: the ranges of the rows of A. */
export class Ranges {
  readonly overW: PolytopeRanges;
  readonly shifts: Shifts;
  /** The range of −aⱼ for each row of B, once found. */
  onB?: Range[];
  /** Rows of N, counted within N, that the others imply. Each proof uses none of the rows before it. */
  readonly redundant: Map<number, Combination> = new Map();
  /** Rows that a sum of trees is known to serve far better than one shift. */
  readonly thin: Set<number> = new Set();
  /** Whether B holds only independent equalities, whose ranges need no LP. */
  readonly isBox: boolean;
  readonly residual: Norm;

  constructor(
    readonly P: FeasibleSet,
    readonly programs: Programs,
    readonly enclosure: Enclosure,
    readonly run: Run,
  ) {
    const { leaders, isEquality } = P.system.classes;
    const firsts = P.W.B.filter((row) => leaders[row] === row);
    this.overW = new PolytopeRanges(P.W, P.W.sides, () => programs.overW, enclosure.radius);
    this.shifts = new Shifts(P);
    this.residual = P.system.norms.residual;
    this.isBox = firsts.length === P.L.rank && firsts.every((row) => isEquality[row] === 1);
  }

  /** Undefined when most would be no better than the simplex gives. */
  async ofB(): Promise<Range[] | undefined> {
    const { B } = this.P.W;
    const { leaders, signs, isEquality } = this.P.system.classes;
    const firstOfSign = new Map<number, number>();
    const key = (row: number, sign: number): number => sign * (leaders[row] + 1);
    for (const row of B.toReversed()) firstOfSign.set(key(row, signs[row]), row);
    const distinct = [...firstOfSign.values()].filter((row) => leaders[row] >= 0).sort((a, b) => a - b);
    const singles = distinct.filter((row) => !isEquality[leaders[row]]);
    // In other norms than ℓ∞, an equality is best bounded by its own two rows.
    const pairs = this.residual === "inf" ? distinct.filter((row) => isEquality[leaders[row]]) : [];
    const open = this.isBox ? [] : [...singles, ...pairs];

    const search = new Search(this.run, "ranges", WORK.ranges);
    const functionals = open.map((row) => this.overW.row(row, -1));
    const solved = await this.overW.many(functionals, search, singles.length / 2);
    search.end();
    if (open.length > 0 && solved.length < singles.length / 2) return undefined;
    const found = new Map<number, Range>();
    for (const [k, row] of open.slice(0, Math.max(solved.length, singles.length)).entries())
      found.set(row, solved[k] ?? this.overW.plain(functionals[k], search));
    this.onB = Array.from(B, (row): Range => {
      if (leaders[row] < 0) return { value: 0, remainder: 0, proof: { rows: [], multipliers: [] } };
      const range = found.get(firstOfSign.get(key(row, signs[row])) as number);
      const opposite = firstOfSign.get(key(row, -signs[row]));
      if (range && (opposite === undefined || range.value < 1 - NEGLIGIBLE)) return range;
      return { value: 1, remainder: 0, proof: { rows: [opposite as number], multipliers: [1] } };
    });
    return this.onB;
  }

  /** The sides of the shift's program, where −Infinity leaves a redundant row out. */
  valuesOf(ranges: RangesOfN): Float64Array {
    return this.enclosure.ranges.map((enclosed, i) => {
      const range = ranges[i];
      return this.redundant.has(i) ? -Infinity : range ? valueIn(range, this.residual) : enclosed;
    });
  }

  /** The rows that have a side. First come those that a central direction is slowest to serve. */
  byNeed(sides: Float64Array): number[] {
    const needs = entrywiseQuotient(sides, multiply(this.P.rowsOfN, this.P.recession).map(Math.abs));
    return [...sides.keys()].filter((row) => sides[row] > -Infinity).sort((a, b) => needs[b] - needs[a] || 0);
  }

  /** The range of aᵢᵀ(u − w) for a row of N. */
  async ofRow(row: number, search: Search): Promise<Range> {
    const functional = this.alongRow(row);
    const [range] = await this.over([functional], search);
    return this.withOwnViolation(row, range ?? this.overW.plain(functional, search));
  }

  /** That of aᵢᵀ(u − w − Kw) for all the rows that are not redundant or `known`. Without a tilt, the enclosure's may stand. */
  async ofN(known: RangesOfN, tilt?: TiltMap): Promise<RangesOfN> {
    const search = new Search(this.run, "ranges", WORK.ranges);
    const sides = this.valuesOf(known);
    const rows = this.byNeed(sides).filter((row) => !known[row]);
    const functionals = rows.map((row) => this.alongRow(row, tilt));
    const solved = await this.over(functionals, search);
    const ranges = [...known];
    for (const [k, row] of (tilt ? rows : rows.slice(0, solved.length)).entries()) {
      const range = this.withOwnViolation(row, solved[k] ?? this.overW.plain(functionals[k], search));
      if (tilt || valueIn(range, this.residual) <= (1 + AGREEMENT) * sides[row]) ranges[row] = range;
    }
    search.end();
    return ranges;
  }

  /** The largest coordinate of w + Kw in magnitude. */
  async widestCoordinate(tilt?: TiltMap): Promise<number> {
    const { columns } = this.P.rowsOfN;
    const search = new Search(this.run, "ranges", WORK.ranges);
    const functionals = Array.from({ length: 2 * columns }, (_, k) =>
      this.along({ high: scatter([k < columns ? 1 : -1], [k % columns], columns) }, 1, tilt),
    );
    const solved = await this.over(functionals, search);
    const ranges = functionals.map((functional, k) => solved[k] ?? this.overW.plain(functional, search));
    search.end();
    return ranges.reduce((widest, range) => Math.max(widest, valueIn(range, this.residual)), 0);
  }

  /** As many ranges as the search affords. Over a box, the multipliers that need no solver are the best. */
  private async over(functionals: readonly Functional[], search: Search): Promise<Range[]> {
    const { overW } = this;
    return this.isBox
      ? functionals.map((functional) => overW.plain(functional, search))
      : overW.many(functionals, search);
  }

  private alongRow(row: number, tilt?: TiltMap): Functional {
    this.run.limits();
    const v = preciseMultiplyTransposed(selectRows(this.P.rowsOfN, [row]), { high: Float64Array.of(-1) });
    return this.along(v, 1, tilt);
  }

  private withOwnViolation(row: number, { value, remainder, proof }: Range): Range {
    const own = { rows: [...proof.rows, this.P.N[row]], multipliers: [...proof.multipliers, 1] };
    return { value: roundUp(value + 1, 1), remainder, proof: own };
  }

  /** vᵀ(w + Kw), with the errors of the projection and of the tilt in its constant. */
  private along(v: Precise, size: number, tilt?: TiltMap): Functional {
    const part = this.overW.functional(v, size);
    if (!tilt) return part;
    const rounding = lengthAbove({ high: v.low ?? new Float64Array(0), error: v.error });
    return {
      vector: preciseSum(part.vector, 1, tilt.adjoint(v.high)),
      constant: part.constant + tilt.error * lengthAbove(v) + tilt.length * rounding,
    };
  }
}
