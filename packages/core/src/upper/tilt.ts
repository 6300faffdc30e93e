import { EPSILON, lengthAbove, type NullSpace, normAbove, type Precise, roundUp } from "@hoffman/linalg";
import type { Interval } from "../interval.ts";
import type { Slabs } from "./ellipsoid.ts";
import { radiusOf } from "./radius.ts";
import type { Ranges } from "./ranges.ts";
import { type Argument, boundOf, offer } from "./shift.ts";
import { TiltSearch } from "./tilt-search.ts";

/** The map K, whose columns are the projections onto L of some computed ones. */
export interface TiltMap {
  readonly columns: Float64Array[];
  /** Its product with w is within error · ‖v‖ of vᵀKw. */
  adjoint(v: Float64Array): Precise;
  readonly error: number;
  /** ‖Kw‖ is at most this. */
  readonly length: number;
}

/** Theorem 6. Returns its argument if that beats the plain one. */
export async function tilt(
  interval: Interval,
  plain: Argument,
  ranges: Ranges,
  slabs: Slabs,
): Promise<Argument | undefined> {
  const { P, run } = interval;
  const found = await new TiltSearch(ranges, slabs, plain.radius).best();
  if (!found) return undefined;
  const columns = found.columns.map((column) => P.L.snap(column));
  const map = mapOf(columns, slabs, P.L.nullSpace);
  const rangesOfN = await ranges.ofN([], map);
  const shift = await ranges.shifts.shortest(ranges.valuesOf(rangesOfN), run);
  const lengthOf = async (argument: Pick<Argument, "rangesOfN" | "shift">): Promise<number> => {
    if (ranges.thin.size === 0) return argument.shift.norm;
    const sides = ranges.valuesOf(argument.rangesOfN).map((side, row) => (ranges.thin.has(row) ? -Infinity : side));
    return (await ranges.shifts.shortest(sides, run)).norm;
  };
  const length = await lengthOf({ rangesOfN, shift });
  const balance = found.length / length;
  const radius = await radiusOf(ranges, slabs, length, { ...map, balance });
  const tilted = radius && { ...radius, rangesOfN, tilt: { columns, balance }, shift };
  const { distance } = P.system.norms;
  if (!(tilted && boundOf(tilted, length, distance) < boundOf(plain, await lengthOf(plain), distance)))
    return undefined;
  offer(interval, tilted, ranges);
  return tilted;
}

function mapOf(columns: Float64Array[], slabs: Slabs, L: NullSpace): TiltMap {
  let [error, length] = [0, 0];
  for (const [j, column] of columns.entries()) {
    const size = normAbove(column);
    const offset = L.rowSpacePart({ high: column }, { allowed: () => EPSILON * size, anyPoint: true });
    error += slabs.extents[j] * (lengthAbove(offset.vector) + offset.error + EPSILON * (column.length + 2) * size);
    length += slabs.extents[j] * size;
  }
  return {
    columns,
    adjoint: (v) => slabs.adjoint(columns, v),
    error: roundUp(error, columns.length + 4),
    length: roundUp(length, columns.length),
  };
}
