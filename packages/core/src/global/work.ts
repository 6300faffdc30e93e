import { gather, indicesWhere } from "@hoffman/linalg";
import { componentsOf } from "../blocks/split.ts";
import * as global from "../global.ts";
import type { PartitionResult } from "../result.ts";
import type { Run } from "../run.ts";
import type { System } from "../system.ts";
import { Bounds } from "./bounds.ts";
import { type Component, combineGlobal } from "./combine.ts";
import type { GlobalResult } from "./result.ts";

const NO_UPPER_BOUND =
  "the search of the bases stopped early, so H(A) has a lower bound only; finding it is NP-hard, but for one " +
  "right-hand side --constant local gives both bounds";

/** Of each limit on work: enough for a small component, however many there are. */
const LEAST_SHARE = 1e-3;

/** The work on H(A). Its cost grows so fast that each component is searched alone, however small. */
export class GlobalWork {
  private readonly components: Component[];

  constructor(
    private readonly system: System,
    private readonly partition: PartitionResult,
    private readonly run: Run,
    onChange: () => void,
  ) {
    const { original } = system;
    const all = original.values.length > 0 ? componentsOf(original) : [];
    this.components = all.map((members) => {
      const rows = Int32Array.from(members);
      const { system: own, columns } = system.subsystem(rows);
      const share = Math.max(LEAST_SHARE, own.original.values.length / original.values.length);
      const bounds = new Bounds(own, run.forBlock(rows, share), onChange);
      return { rows, columns, bounds };
    });
  }

  get result(): GlobalResult {
    const { system, partition, components, run } = this;
    const result = combineGlobal(system, partition, components);
    const warnings = [...new Set([...partition.warnings, ...run.warnings(components.map(({ bounds }) => bounds.run))])];
    const setback = components.find(({ bounds }) => bounds.setback && !bounds.isClosed)?.bounds.setback;
    if (setback) warnings.push(`the bounds are valid, but may be wider than they need be: ${setback}`);
    if (result.upper === null) warnings.push(NO_UPPER_BOUND);
    return { ...result, warnings, seconds: run.seconds };
  }

  async advance(effort: "quick" | "tight"): Promise<void> {
    const { partition, witnesses } = this.partition;
    const N = new Set(partition.N);
    for (const { rows, columns, bounds } of this.components) {
      await global.begin(
        bounds,
        indicesWhere(rows.length, (i) => N.has(rows[i])),
        gather(witnesses.xHat, columns),
      );
    }
    for (const { bounds } of this.components) await global.search(bounds, effort);
  }
}
