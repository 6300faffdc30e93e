import type { Analysis } from "../algorithm1.ts";
import type { Run } from "../run.ts";
import type { System } from "../system.ts";
import { Ascent } from "./ascent.ts";
import { Geometry } from "./geometry.ts";
import { Interval } from "./interval.ts";
import { ascendOnPorts } from "./port-ascent.ts";
import { firstLowerBounds, type QuickBound, quickBound } from "./quick.ts";
import { Toolbox } from "./search/toolbox.ts";
import { optional, ownStep } from "./stages.ts";
import { tightBound } from "./tight.ts";
import { offerExactValue } from "./vertices.ts";

/** The ascent on the ports takes one step; two up to this size, where they cost next to nothing. */
const FEW_ENTRIES = 3000;
/** And this many at effort tight, on a system too large for its own search. */
const MOST_PORT_STEPS = 6;
/** Operations for the search for a lower bound, before and after the work on the upper one. */
const FIRST_SEARCH = 2e8;
const LAST_SEARCH = 4e9;

/** Narrows Algorithm 1's bound to an interval. The theorems cited in this folder are those of docs/mathematics.md. */
export async function sharpen(
  system: System,
  analysis: Analysis,
  run: Run,
  effort: "quick" | "tight",
  onChange: (interval: Interval) => void,
): Promise<Interval> {
  const geometry = new Geometry(system, analysis);
  const interval = new Interval(geometry, onChange);
  const stage = async <Value>(work: () => Value | Promise<Value>): Promise<Value | undefined> =>
    interval.closed ? undefined : optional(run, work);

  await stage(() => firstLowerBounds(geometry, interval));
  const quick = await stage(() => quickBound(geometry, interval, run));
  if (!quick) return interval;
  const isTooLarge = effort === "tight" && !Toolbox.isAffordable(geometry);
  const steps = isTooLarge ? MOST_PORT_STEPS : analysis.matrix.values.length <= FEW_ENTRIES ? 2 : 1;
  await stage(() => ascendOnPorts(geometry, quick.enclosure.longest, steps, interval, run));
  if (effort === "quick" || interval.closed) return interval;
  if (isTooLarge) {
    run.warn("the system is too large for effort tight, so the upper bound is that of effort quick");
    return interval;
  }

  const tools = new Toolbox(geometry);
  const ascent = new Ascent(tools, interval, run);
  await stage(() => ownStep(run, "lower", () => ascent.explore(FIRST_SEARCH, startsOf(quick))));
  await stage(() => offerExactValue(tools, interval, ascent, run));
  await stage(() => tightBound(tools, quick.enclosure, interval, ascent, run));
  await stage(() => ownStep(run, "lower", () => ascent.explore(LAST_SEARCH)));
  return interval;
}

function startsOf({ enclosure, shift }: QuickBound): Float64Array[] {
  return shift ? [enclosure.longest, shift.x] : [enclosure.longest];
}
