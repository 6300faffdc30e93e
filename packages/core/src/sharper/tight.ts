import { concatenate, norm, plusMultiple, times } from "@hoffman/linalg";
import type { UpperWitness } from "../result.ts";
import type { Run } from "../run.ts";
import { leastNorm } from "../steps/least-norm.ts";
import type { Ascent } from "./ascent.ts";
import { Branching, type Tree } from "./branch.ts";
import type { Enclosure } from "./enclosure.ts";
import { type Ellipsoid, Frame } from "./frame.ts";
import type { Interval } from "./interval.ts";
import { type Range, Ranges } from "./ranges.ts";
import type { Toolbox } from "./search/toolbox.ts";
import { ownStep } from "./stages.ts";
import { TiltSearch } from "./tilt.ts";

/** Branching goes in rounds, each with an interim result. */
const BRANCHING_ROUNDS = 4;
const ROUND_WORK = 8e8;
const STARTS = 40;

/** All that a bound of Theorem 7 needs except its tree. */
interface Rule {
  readonly rangesOfB: readonly Range[];
  readonly rangesOfN: readonly Range[];
  readonly ellipsoid: Ellipsoid;
  readonly tilt?: { readonly columns: Float64Array[]; readonly balance: number };
}

/** The upper bounds of Theorems 4 to 7, each built on the last. */
export async function tightBound(
  tools: Toolbox,
  enclosure: Enclosure,
  interval: Interval,
  ascent: Ascent,
  run: Run,
): Promise<void> {
  const { geometry } = tools;
  const { N, subspace } = geometry.analysis;
  const offer = (rule: Rule, tree: Tree): void =>
    interval.offerUpper(boundOf(rule, tree.longest), (unit) => witnessOf(tools, rule, tree, unit));

  const ranges = new Ranges(tools, run, enclosure.radius);
  const rangesOfB = await ranges.ofB();
  if (!rangesOfB) return;
  const frame = subspace.rank > 0 ? new Frame(geometry, rangesOfB, run) : undefined;
  const ellipsoid = frame
    ? ownStep(run, "ellipsoid", () => frame.ellipsoid(frame.axes, interval.lower ** 2))
    : { bound: 0, weights: rangesOfB.map(() => 0) };
  if (!ellipsoid) return;
  ranges.radius = Math.min(ranges.radius, Math.sqrt(ellipsoid.bound));
  if (N.length === 0) return offer({ rangesOfB, rangesOfN: [], ellipsoid }, singleShift(new Float64Array(0)));

  const strain = (row: number): number => enclosure.reaches[row] / tools.normals.lengths[row];
  let rule: Rule = {
    rangesOfB,
    rangesOfN: await ranges.ofN([...N.keys()].sort((a, b) => strain(b) - strain(a))),
    ellipsoid,
  };
  let shift = await shiftFor(tools, rule.rangesOfN, run);
  offer(rule, singleShift(shift));
  if (interval.closed) return;

  const tilt = frame && ownStep(run, "tilt", () => new TiltSearch(tools, frame, ranges, run).best());
  if (frame && tilt && tilt.estimate < 0.99 * boundOf(rule, norm(shift))) {
    const { columns, reach } = tilt;
    const rangesOfN = ownStep(run, "ranges", () =>
      ranges.tilted((v) => plusMultiple(geometry.finelyAcross(v), 1, frame.adjoint(columns, v))),
    );
    const tiltedShift = await shiftFor(tools, rangesOfN, run);
    const balance = reach / norm(tiltedShift);
    const stacked = columns.map((column, j) => concatenate(frame.axes[j], times(Math.sqrt(1 + 1 / balance), column)));
    const wider = ownStep(run, "ellipsoid", () => frame.ellipsoid(stacked, norm(tiltedShift) ** 2));
    const tilted = wider && { rangesOfB, rangesOfN, ellipsoid: wider, tilt: { columns, balance } };
    if (tilted && boundOf(tilted, norm(tiltedShift)) < boundOf(rule, norm(shift)))
      [rule, shift] = [tilted, tiltedShift];
    offer(rule, singleShift(shift));
  }

  ownStep(run, "branch", () => {
    const branching = new Branching(tools, ranges, valuesOf(rule.rangesOfN), shift, run);
    for (let round = 0, isOpen = true; round < BRANCHING_ROUNDS && isOpen && !interval.closed; round++) {
      isOpen = branching.grow(ROUND_WORK, interval.lower * (1 + 1e-8));
      offer(rule, branching.tree());
      ascent.climbFrom(branching.longestShifts(STARTS), ROUND_WORK / 5);
    }
  });
}

function boundOf({ ellipsoid, tilt }: Rule, longestShift: number): number {
  return Math.hypot(Math.sqrt(1 + (tilt?.balance ?? 0)) * longestShift, Math.sqrt(ellipsoid.bound));
}

function valuesOf(ranges: readonly Range[]): Float64Array {
  return Float64Array.from(ranges, ({ value }) => value);
}

async function shiftFor({ geometry }: Toolbox, ranges: readonly Range[], run: Run): Promise<Float64Array> {
  return (await leastNorm(geometry.shiftProblem(geometry.rowsOfN, valuesOf(ranges)), "shift", run)).x;
}

function singleShift(x: Float64Array): Tree {
  return { longest: norm(x), nodes: (unit) => [{ x: [...times(unit, x)] }] };
}

function witnessOf({ geometry }: Toolbox, rule: Rule, tree: Tree, unit: number): UpperWitness {
  const { B, N } = geometry.analysis;
  const { rangesOfB, rangesOfN, ellipsoid, tilt } = rule;
  const ranges = new Array(B.length + N.length);
  for (const [j, row] of B.entries()) ranges[row] = rangesOfB[j].proof;
  for (const [i, row] of N.entries()) ranges[row] = rangesOfN[i].proof;
  return {
    kind: "ranges",
    ranges,
    weights: ellipsoid.weights,
    ...(tilt && { tilt: { columns: tilt.columns.map((column) => [...times(unit, column)]), balance: tilt.balance } }),
    tree: tree.nodes(unit),
  };
}
