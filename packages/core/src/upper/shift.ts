import { roundUp, times } from "@hoffman/linalg";
import type { Interval } from "../interval.ts";
import { offerDirection, offerShift } from "../lower/starts.ts";
import { areDefault, type Norm } from "../norms.ts";
import type { BoundedPartWitness, BranchNode, Combination, ShiftWitness, UpperWitness } from "../result.ts";
import type { Slabs } from "./ellipsoid.ts";
import { type Radius, radiusOf } from "./radius.ts";
import type { Ranges, RangesOfN } from "./ranges.ts";
import { type Shift, Shifts, type SolvedShift, shiftWitness } from "./shifts.ts";
import type { Enclosure } from "./simplex.ts";

const NO_SHIFT: Shift = { x: new Float64Array(0), norm: 0 };

/** The parts of a bound by Theorem 2 or 6. Without an ellipsoid, the radius is the simplex's. */
export interface Argument extends Radius {
  readonly rangesOfN: RangesOfN;
  readonly tilt?: { readonly columns: Float64Array[]; readonly balance: number };
  readonly shift: Shift;
}

/** A stand-in for the one shift: the tree of Theorem 7, or a shift that follows the violations. */
export interface ShiftRule {
  readonly longest: number;
  readonly witness: (unit: number) => { tree: BranchNode[]; terms?: BranchNode[][]; perViolation?: ShiftWitness[] };
}

export interface EnclosedShift {
  readonly enclosure: Enclosure;
  /** Absent where N is empty. */
  readonly shift?: SolvedShift;
  /** Directions for the ascent. */
  readonly starts: Float64Array[];
}

/** Theorem 2 with the enclosure of Theorem 3. For a cone with L = ℝⁿ the shift is x̄. */
export async function shiftOverEnclosure(
  interval: Interval,
  enclosure: Enclosure,
  xBar?: SolvedShift,
): Promise<EnclosedShift> {
  const { P, run } = interval;
  const { kind, length: radius, ranges, longest } = enclosure;
  const { distance } = P.system.norms;
  const shifts = new Shifts(P);
  const shift =
    P.N.length > 0 ? (P.L.rank === 0 && distance === "2" && xBar) || (await shifts.shortest(ranges, run)) : undefined;
  if (shifts.subspace !== P.L) shifts.release();
  interval.offerUpper(boundOf({ radius }, shift?.norm ?? 0, distance), (unit) => ({
    kind,
    ...shiftWitness(shift ?? NO_SHIFT, unit),
    ...boundedPartOf(interval),
  }));
  if (radius > 0) offerDirection(interval, longest);
  if (shift && !P.position) offerShift(interval, shift);
  return { enclosure, shift, starts: shift && distance === "2" ? [shift.x, longest] : [longest] };
}

/** Theorem 2 with the ranges of Theorem 4 and the radius of Theorem 5. Undefined where nothing is left to gain on N. */
export async function shiftOverRanges(
  interval: Interval,
  ranges: Ranges,
  slabs: Slabs | undefined,
  known: RangesOfN = [],
): Promise<Argument | undefined> {
  const { P, run } = interval;
  const { overW, enclosure } = ranges;
  const found = await radiusOf(ranges, slabs, interval.lower);
  const better = found && found.radius < enclosure.length ? found : undefined;
  if (better && areDefault(P.system.norms)) overW.radius = better.radius;
  const rangesOfN = await ranges.ofN(known);
  const shift = P.N.length > 0 ? await ranges.shifts.shortest(ranges.valuesOf(rangesOfN), run) : NO_SHIFT;
  const argument = { radius: enclosure.length, ...better, rangesOfN, shift };
  offer(interval, argument, ranges);
  return shift.norm > 0 ? argument : undefined;
}

/** Only in ℓ₂ does it help that w is orthogonal to the shift. */
export function boundOf({ radius, tilt }: Pick<Argument, "radius" | "tilt">, longestShift: number, p: Norm): number {
  if (p !== "2") return roundUp(radius + longestShift, 1);
  return roundUp(Math.hypot(Math.sqrt(1 + (tilt?.balance ?? 0)) * longestShift, radius), 5);
}

export function offer(
  interval: Interval,
  argument: Argument,
  { onB, redundant, enclosure }: Ranges,
  rule?: ShiftRule,
): void {
  const { W, N, system } = interval.P;
  const { rangesOfN, ellipsoid, tilt, shift } = argument;
  interval.offerUpper(boundOf(argument, rule?.longest ?? shift.norm, system.norms.distance), (unit): UpperWitness => {
    const ranges = Array.from({ length: system.matrix.rows }, (): Combination => ({ rows: [], multipliers: [] }));
    if (ellipsoid && onB) for (const [j, row] of W.B.entries()) ranges[row] = onB[j].proof;
    for (const [i, row] of N.entries())
      ranges[row] = (redundant.has(i) ? undefined : rangesOfN[i]?.proof) ?? ranges[row];
    return {
      kind: "ranges",
      ranges,
      enclosure: enclosure.kind,
      redundant: [...redundant.values()],
      ...(ellipsoid && { weights: Array.from(W.B, (row) => ellipsoid.weights.get(row) ?? 0) }),
      ...(tilt && { tilt: { ...tilt, columns: tilt.columns.map((column) => [...times(unit, column)]) } }),
      ...(rule?.witness(unit) ?? { tree: [shiftWitness(shift, unit)] }),
      ...boundedPartOf(interval),
    };
  });
}

function boundedPartOf({ P: { position } }: Interval): { boundedPart?: BoundedPartWitness } {
  return position ? { boundedPart: position.boundedPart.witness } : {};
}
