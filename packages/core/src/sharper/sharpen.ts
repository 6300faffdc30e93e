import type { Analysis } from "../algorithm1.ts";
import type { Run } from "../run.ts";
import type { System } from "../system.ts";
import { Geometry } from "./geometry.ts";
import { Interval } from "./interval.ts";
import { firstLowerBounds, quickBound } from "./quick.ts";
import { optional } from "./stages.ts";

/** Narrows Algorithm 1's bound to an interval. The theorems cited in this folder are those of docs/mathematics.md. */
export async function sharpen(
  system: System,
  analysis: Analysis,
  run: Run,
  _effort: "quick" | "tight",
  onChange: (interval: Interval) => void,
): Promise<Interval> {
  const geometry = new Geometry(system, analysis);
  const interval = new Interval(geometry, onChange);
  if (interval.closed) return interval;
  await optional(run, () => firstLowerBounds(geometry, interval));
  await optional(run, () => quickBound(geometry, interval, run));
  return interval;
}
