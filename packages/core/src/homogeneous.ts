import type { Analysis } from "./algorithm1/algorithm1.ts";
import { interiorPointWork, WORK } from "./budget.ts";
import type { Interval } from "./interval.ts";
import { Ascent } from "./lower/ascent.ts";
import { offerDirection, offerShift } from "./lower/starts.ts";
import { Programs } from "./programs/programs.ts";
import { offerWorstBasis } from "./upper/bases.ts";
import { branch, findThinRows } from "./upper/branching.ts";
import { Slabs } from "./upper/ellipsoid.ts";
import { narrowKeyRows } from "./upper/key-rows.ts";
import { followViolations } from "./upper/linear-shift.ts";
import { Ranges } from "./upper/ranges.ts";
import { type Argument, type EnclosedShift, shiftOverEnclosure, shiftOverRanges } from "./upper/shift.ts";
import { enclose } from "./upper/simplex.ts";
import { tilt } from "./upper/tilt.ts";

// The steps from Algorithm 1's bound to an interval for H₀. The theorems are those of docs/mathematics.md.

export async function quick(interval: Interval, paper: Analysis): Promise<EnclosedShift | undefined> {
  const { P, run } = interval;
  // Theorem 8 with Algorithm 1's own vectors, so that there is a lower bound however soon the time runs out.
  const [direction, shortest] = [paper.spectrum?.vector, paper.zBar ?? paper.xBar];
  await interval.narrow(() => direction && offerDirection(interval, direction));
  await interval.narrow(() => shortest && offerShift(interval, shortest));
  // Theorems 3 and 2: a simplex around W, and one shift.
  const request = { rows: P.rowsOfN, side: 1, gain: paper.paper.boundLK, norms: P.system.norms };
  const enclosure = await interval.narrow(() => enclose(P.W, request, WORK.simplex, run));
  const found = enclosure && (await interval.narrow(() => shiftOverEnclosure(interval, enclosure, paper.xBar)));
  if (enclosure) await ascend(interval, found?.starts ?? [enclosure.longest]);
  return found;
}

/** Theorem 8: an ascent with about as much work as Algorithm 1. */
export async function ascend(interval: Interval, starts: readonly Float64Array[]): Promise<void> {
  const { P, run } = interval;
  const programs = new Programs(P, run.options.solvers, "cold");
  const work = Math.min(WORK.quickAscent, (3 * interiorPointWork(P.system.matrix)) / run.share);
  await interval.narrow(() => new Ascent(interval, programs).explore(starts, work)).finally(() => programs.release());
}

export async function tight(interval: Interval, { enclosure, shift, starts }: EnclosedShift): Promise<void> {
  const { P, run } = interval;
  const programs = new Programs(P, run.options.solvers, "warm");
  const ascent = new Ascent(interval, programs);
  try {
    // Theorem 8, first and last, so that a time limit leaves something of both ends.
    const first = Math.min(WORK.lastAscent, (10 * interiorPointWork(P.system.matrix)) / run.share);
    // Without warm starts, the first climb would only repeat that of `quick`.
    await interval.narrow(() => ascent.explore(starts.slice(programs.overQ.series.isWarm ? 0 : 1), first));
    // Theorem 9: the exact value of a small system.
    await interval.narrow(() => offerWorstBasis(interval, ascent));
    // Theorem 4: the ranges of the rows that carry the shift.
    const ranges = new Ranges(P, programs, enclosure, run);
    const known = await interval.narrow(() => shift && narrowKeyRows(interval, ranges, shift));
    const best = Programs.areAffordable(P.system, P.N.length) ? await withAllRanges(interval, ranges, known) : known;
    // Theorem 7: a shift for each case.
    const longest = await interval.narrow(() => best && branch(interval, best, ranges));
    await interval.narrow(() =>
      ascent.explore(longest && P.system.norms.distance === "2" ? [longest] : [], WORK.lastAscent),
    );
  } finally {
    programs.release();
  }
}

/** The steps that keep a dense vector for each row. */
async function withAllRanges(interval: Interval, ranges: Ranges, known?: Argument): Promise<Argument | undefined> {
  // Theorem 5: an ellipsoid around W.
  const slabs = await interval.narrow(() => Slabs.ofW(ranges));
  const plain = await interval.narrow(() => shiftOverRanges(interval, ranges, slabs, known?.rangesOfN));
  // Theorem 6: let the shift follow w, or the violations. The tilt ignores the rows that Theorem 7 serves better.
  await interval.narrow(() => plain && slabs && findThinRows(interval, plain, ranges));
  const tilted = await interval.narrow(() => plain && slabs && tilt(interval, plain, ranges, slabs));
  await interval.narrow(() => plain && followViolations(interval, plain, ranges));
  return tilted ?? plain ?? known;
}
