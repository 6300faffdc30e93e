import { roundUp } from "@hoffman/linalg";
import { type Stop, WORK } from "../budget.ts";
import type { Interval } from "../interval.ts";
import { Search } from "../search.ts";
import { NEGLIGIBLE } from "../tolerances.ts";
import { Conflicts } from "./conflicts.ts";
import type { Ranges } from "./ranges.ts";
import { type Argument, offer } from "./shift.ts";
import type { Shift } from "./shifts.ts";
import { type Sum, Terms } from "./terms.ts";
import { Tree } from "./tree.ts";

/** A sum of trees loses by the triangle inequality, so it is tried only where there is this factor to gain. */
const WORTH_A_SUM = 4;
/** A longer time limit allows larger trees, but no larger than a certificate can hold. */
const MOST_GROWTH = 4;

/**
 * Theorem 7: one tree, and then a sum of trees. What the time limit cuts short is still a proof. Gives the longest shift
 * that is left, which is a direction for the ascent.
 */
export async function branch(interval: Interval, argument: Argument, ranges: Ranges): Promise<Float64Array> {
  const branching = new Branching(interval, argument, ranges);
  const whole = { terms: [], length: 0, sides: branching.conflicts.sides, rest: argument.shift };
  const isThin = ranges.thin.size > 0;
  const first = isThin ? argument.shift : await branching.growTree(whole);
  const sum = branching.isWorthASum(first.norm) ? await branching.growSum(first.norm, WORK.terms) : undefined;
  if (sum?.terms.length && sum.length < first.norm / 2) return (await branching.growTree(sum)).x;
  return (isThin ? await branching.growTree(whole) : first).x;
}

/** A short search for a sum. If that gains much, its terms' rows are marked, since a tilt would be wasted on them. */
export async function findThinRows(interval: Interval, argument: Argument, ranges: Ranges): Promise<void> {
  const branching = new Branching(interval, argument, ranges);
  const enough = argument.shift.norm / WORTH_A_SUM ** 2;
  const sum = branching.isWorthASum(enough) ? await branching.growSum(enough, WORK.thinRows) : undefined;
  if (!sum || sum.length + sum.rest.norm > enough) return;
  for (const [row, side] of sum.sides.entries()) if (side <= 0) ranges.thin.add(row);
}

class Branching {
  readonly conflicts: Conflicts;
  private readonly mostNodes: number;

  constructor(
    private readonly interval: Interval,
    private readonly argument: Argument,
    private readonly ranges: Ranges,
  ) {
    this.conflicts = new Conflicts(ranges, ranges.valuesOf(argument.rangesOfN));
    const room = Math.min(MOST_GROWTH, interval.run.patience) * WORK.tree;
    this.mostNodes = Math.floor((2 * room) / Math.max(400, argument.shift.x.length));
  }

  isWorthASum(longest: number): boolean {
    return longest > WORTH_A_SUM * Math.max(this.interval.lower, this.argument.radius / 2);
  }

  /** A tree in place of the sum's last shift. Gives its longest. */
  async growTree(sum: Sum): Promise<Shift> {
    const search = new Search(this.interval.run, "branch", WORK.branching);
    const tree = new Tree(this.conflicts, sum.sides, sum.rest);
    const enough = Math.max(this.interval.lower * (1 + NEGLIGIBLE / 10), sum.length / WORTH_A_SUM ** 2);
    const grow = async (): Promise<Stop> => {
      await tree.settle(search);
      while (tree.longest > enough) {
        search.report(tree.nodes, this.mostNodes);
        if (search.isSpent) return "work limit";
        if (tree.nodes > this.mostNodes) return "size limit";
        if (!(await tree.grow(search))) return "converged";
      }
      return "closed";
    };
    try {
      search.end(await grow());
    } finally {
      this.offer(sum, tree);
    }
    return tree.worst.shift;
  }

  /** Gives up once the terms alone are as long as `ceiling`. */
  async growSum(ceiling: number, work: number): Promise<Sum | undefined> {
    const search = new Search(this.interval.run, "branch", work);
    const terms = new Terms(this.conflicts);
    for (let sum = await terms.complete(search); sum; sum = await terms.complete(search)) {
      search.report();
      if (sum === terms.best) this.offer(sum, new Tree(this.conflicts, sum.sides, sum.rest));
      if (search.isSpent || terms.nodes > this.mostNodes || !(await terms.add(sum, search))) break;
      const { length, rest } = terms.best as Sum;
      if (!(await terms.shorten(sum.rest.norm, 0.8 * Math.min(ceiling, length + rest.norm), search))) break;
    }
    search.end();
    return terms.best;
  }

  private offer({ terms, length }: Sum, rest: Tree): void {
    const { longest, witness } = rest.pruned();
    offer(this.interval, this.argument, this.ranges, {
      longest: terms.length > 0 ? roundUp(length + longest, 1) : longest,
      witness: (unit) => ({
        tree: witness(unit),
        ...(terms.length > 0 && { terms: terms.map(({ tree }) => tree.witness(unit)) }),
      }),
    });
  }
}
