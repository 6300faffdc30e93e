import { concatenate, denseRow, dot, EPSILON, filled, gather, multiply, plusMultiple } from "@hoffman/linalg";
import type { FeasibleSet } from "../feasible-set.ts";
import type { Programs } from "../programs/programs.ts";
import type { Combination } from "../result.ts";
import type { Search } from "../search.ts";
import { LEAST_MARGIN, NEARLY_ACTIVE, NEGLIGIBLE, NOISE } from "../tolerances.ts";
import { combinationOf } from "./polytope-ranges.ts";
import { confirmRelation } from "./relations.ts";

/** Rows of N, counted within N, that cannot all be at their ranges. A conflict of one row shows that it is redundant. */
export interface Conflict {
  readonly rows: number[];
  readonly proof: Combination;
}

/** { d ∈ L : A_N d ≤ r }, which holds the part in L of every u in Q. Some of its rows may be held at their sides. */
export class ReducedCone {
  private readonly sides: Float64Array;
  private readonly floors: Float64Array;
  private slacks: Float64Array;

  /** A range of −Infinity leaves its row out. */
  constructor(
    private readonly P: FeasibleSet,
    private readonly programs: Programs,
    private readonly ranges: Float64Array,
  ) {
    const offsets = gather(P.relaxation.offsets, P.N);
    this.sides = ranges.map((range, i) => (range > -Infinity ? range + offsets[i] : Infinity));
    this.floors = filled(ranges.length, -Infinity);
    this.slacks = this.sides;
  }

  /** Raises a row as far as it goes. If that is short of its side, the reason is a conflict with the rows that are held. */
  async raise(row: number, search: Search): Promise<Conflict | "failed" | undefined> {
    const { P, sides, floors } = this;
    if (this.isTight(row)) return undefined;
    const zeros = filled(P.L.rank, 0);
    const { u, y } = await this.programs.overL.maximise(denseRow(P.rowsOfN, row), search, {
      floors: concatenate(zeros, floors),
      sides: concatenate(zeros, sides),
    });
    if (!u) return "failed";
    this.slacks = plusMultiple(sides, -1, multiply(P.rowsOfN, u));
    return y && !this.isNearlyTight(row) ? this.checked(row, y.subarray(P.L.rank), search) : undefined;
  }

  /** Keeps a row where it has been raised to, if that is at its side. */
  hold(row: number): void {
    const { sides, slacks } = this;
    if (this.isNearlyTight(row)) this.floors[row] = sides[row] - (slacks[row] > NOISE * sides[row] ? slacks[row] : 0);
  }

  /** At the last point that was found. */
  isTight(row: number): boolean {
    return this.slacks[row] <= NOISE * this.sides[row];
  }

  private isNearlyTight(row: number): boolean {
    return this.slacks[row] <= NEARLY_ACTIVE * this.ranges[row] + 10 * NEGLIGIBLE * this.sides[row];
  }

  /** From multipliers that add up to the row on L, and are negative only on rows that are held. */
  private checked(row: number, guess: Float64Array, search: Search): Conflict | undefined {
    const { P, ranges, floors } = this;
    const allowed = guess.map((y, k) => ((y > 0 ? ranges[k] : floors[k]) > -Infinity ? y : 0));
    const relation = confirmRelation(P, row, allowed, search);
    if (!relation) return undefined;
    const { rows, multipliers } = combinationOf(relation.onN.fill(-1, row, row + 1));
    const [z, r] = [Float64Array.from(multipliers), gather(ranges, rows)];
    const margin = LEAST_MARGIN + relation.error + EPSILON * (rows.length + 2);
    if (!(relation.isStrict || dot(z, r) < -margin * dot(z.map(Math.abs), r))) return undefined;
    return {
      rows: rows.filter((_, k) => z[k] < 0),
      proof: { rows: rows.map((k) => P.N[k]), multipliers, ...(relation.isStrict && { strict: true }) },
    };
  }
}
