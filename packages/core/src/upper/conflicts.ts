import { indicesWhere, maxAbs } from "@hoffman/linalg";
import { WORK } from "../budget.ts";
import type { Search } from "../search.ts";
import { LEAST_GAIN } from "../tolerances.ts";
import type { Ranges } from "./ranges.ts";
import { type Conflict, ReducedCone } from "./reduced-cone.ts";
import { sharesOfShift } from "./shifts.ts";

/** The conflicts of a reduced cone that have been found so far. All its trees share them. */
export class Conflicts {
  private readonly known: Conflict[] = [];

  constructor(
    readonly ranges: Ranges,
    readonly sides: Float64Array,
  ) {}

  /** Makes the active rows tight one after another, heaviest first, since excluding one of those gains most. */
  async among(tight: readonly number[], multipliers: Float64Array, search: Search): Promise<Conflict | undefined> {
    const { P, programs } = this.ranges;
    const isTight = new Set(tight);
    const shares = sharesOfShift(multipliers, this.sides);
    const least = LEAST_GAIN * maxAbs(shares);
    const [known] = this.known
      .map((conflict) => ({ conflict, open: conflict.rows.filter((row) => !isTight.has(row)) }))
      .filter(({ open }) => open.every((row) => shares[row] >= least))
      .sort((a, b) => a.open.length - b.open.length);
    if (known) return known.conflict;

    // A row that is tight already costs no branch.
    const priority = (row: number): number => shares[row] / (isTight.has(row) ? LEAST_GAIN : 1);
    const candidates = indicesWhere(shares.length, (row) => shares[row] > 0 || isTight.has(row));
    const cone = new ReducedCone(P, programs, this.sides);
    const limit = search.spent + WORK.solve;
    for (const row of candidates.sort((a, b) => priority(b) - priority(a))) {
      const conflict = await cone.raise(row, search);
      if (conflict === "failed" || search.spent > limit) return undefined;
      if (conflict) {
        this.known.push(conflict);
        return conflict;
      }
      cone.hold(row);
    }
    return undefined;
  }
}
