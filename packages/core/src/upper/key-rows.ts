import { sum } from "@hoffman/linalg";
import { interiorPointWork, WORK } from "../budget.ts";
import type { Interval } from "../interval.ts";
import { Search } from "../search.ts";
import { LEAST_GAIN, POLISH } from "../tolerances.ts";
import { type Range, valueIn } from "./polytope-ranges.ts";
import type { Ranges } from "./ranges.ts";
import { ReducedCone } from "./reduced-cone.ts";
import { type Argument, offer } from "./shift.ts";
import { type SolvedShift, sharesOfShift } from "./shifts.ts";

/** Rows with less than this share of the shift between them do not carry it. */
const LEAST_SHARE = LEAST_GAIN ** 2;

/**
 * Theorem 4 for the rows that carry the shift: each is left out if it is redundant, and otherwise gets a range of its own.
 * Other rows then carry the shift, and so on.
 */
export async function narrowKeyRows(interval: Interval, ranges: Ranges, first: SolvedShift): Promise<Argument> {
  const search = new Search(interval.run, "ranges", WORK.ranges);
  const keyRows = new KeyRows(ranges, search);
  let argument: Argument & { shift: SolvedShift } = { radius: ranges.enclosure.length, rangesOfN: [], shift: first };
  for (let hasStalled = false; !search.isSpent && !hasStalled; ) {
    // Leaving out rows gains most, and costs least.
    const hasLeftOut = await keyRows.leaveOutRedundant(argument.shift);
    if (!hasLeftOut && !(await keyRows.findRanges(argument.shift))) break;
    const { shift, multipliers } = await ranges.shifts.find(keyRows.sides, ranges.programs, search);
    const shorter = shift && shift.norm < argument.shift.norm ? shift : argument.shift;
    hasStalled = !hasLeftOut && shorter.norm > (1 - POLISH) * argument.shift.norm;
    argument = { ...argument, rangesOfN: [...keyRows.found], shift: { ...shorter, multipliers } };
    offer(interval, argument, ranges);
  }
  search.end();
  return argument;
}

class KeyRows {
  readonly found: (Range | undefined)[] = [];
  sides: Float64Array;
  /** A row that has been seen at its side needs no test. */
  private readonly isTested: Uint8Array;
  private readonly isRanged: Uint8Array;

  constructor(
    private readonly ranges: Ranges,
    private readonly search: Search,
  ) {
    this.sides = ranges.valuesOf(this.found);
    this.isTested = new Uint8Array(this.sides.length);
    // Over a box, the simplex's ranges are exact.
    this.isRanged = this.isTested.map(() => Number(ranges.isBox && ranges.enclosure.kind === "simplex"));
  }

  leaveOutRedundant(shift: SolvedShift): Promise<boolean> {
    const { ranges, search, isTested } = this;
    return this.round(shift, isTested, async (row) => {
      const cone = new ReducedCone(ranges.P, ranges.programs, this.sides);
      const conflict = await cone.raise(row, search);
      for (const other of isTested.keys()) if (cone.isTight(other)) isTested[other] = 1;
      if (!conflict || conflict === "failed") return;
      ranges.redundant.set(row, conflict.proof);
      this.sides = this.sides.with(row, -Infinity);
    });
  }

  findRanges(shift: SolvedShift): Promise<boolean> {
    const { ranges, search } = this;
    return this.round(shift, this.isRanged, async (row) => {
      const range = await ranges.ofRow(row, search);
      if (!(valueIn(range, ranges.residual) < this.sides[row])) return;
      this.found[row] = range;
      this.sides = this.sides.with(row, valueIn(range, ranges.residual));
    });
  }

  /** Visits the rows that carry the shift, and the next ones for as much work as a shift costs. True if a side fell. */
  private async round(
    { multipliers }: SolvedShift,
    isDone: Uint8Array,
    visit: (row: number) => Promise<void>,
  ): Promise<boolean> {
    const { ranges, search, sides } = this;
    const shares = sharesOfShift(multipliers, sides);
    const total = sum(shares);
    const share = (row: number): number => Math.max(LEAST_SHARE, shares[row] / total);
    const order = ranges.byNeed(sides).filter((row) => !isDone[row]);
    order.sort((a, b) => share(b) - share(a));
    let unseen = order.reduce((rest, row) => rest + shares[row] / total, 0);
    const until = search.spent + (unseen > LEAST_SHARE ? interiorPointWork(ranges.P.system.matrix) : 0);
    for (const row of order) {
      if (search.isSpent || !(unseen > LEAST_SHARE || search.spent < until)) break;
      search.report();
      unseen -= shares[row] / total;
      if (!isDone[row]) await visit(row);
      isDone[row] = 1;
    }
    return this.sides !== sides;
  }
}
