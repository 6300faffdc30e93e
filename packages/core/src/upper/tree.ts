import type { BranchNode } from "../result.ts";
import type { Search } from "../search.ts";
import { NOISE } from "../tolerances.ts";
import type { Conflicts } from "./conflicts.ts";
import type { Conflict } from "./reduced-cone.ts";
import { type Shift, shiftWitness } from "./shifts.ts";

/** A shift that need not serve some rows. */
export interface Leaf {
  readonly excluded: readonly number[];
  readonly shift: Shift;
}

/** The case in which some rows have no multiplier and some are tight. */
interface Case extends Leaf {
  readonly tight: readonly number[];
  /** Its parent's, until `multipliers` is set. */
  shift: Shift;
  multipliers?: Float64Array;
  /** Child k excludes rows[k] and takes the rows before it as tight. */
  split?: { readonly conflict: Conflict; readonly rows: number[]; readonly children: Case[] };
}

/** A tree as it stood at one time. */
export interface Pruned {
  readonly leaves: readonly Leaf[];
  readonly longest: number;
  witness(unit: number): BranchNode[];
}

/** Theorem 7: shifts that serve some sides, one for each case. It is a proof at every stage. */
export class Tree {
  nodes = 1;
  private readonly root: Case;
  private readonly leaves: Case[];

  /** `shift` stands for every case until it has a shorter one. */
  constructor(
    private readonly conflicts: Conflicts,
    private readonly sides: Float64Array,
    shift: Shift,
  ) {
    this.root = { excluded: [], tight: [], shift };
    this.leaves = [this.root];
  }

  get longest(): number {
    return this.worst.shift.norm;
  }

  /** Solves cases until the one with the longest shift has its own, and gives its multipliers. */
  async settle(search: Search): Promise<Float64Array> {
    const { shifts, programs } = this.conflicts.ranges;
    for (;;) {
      const leaf = this.worst;
      if (leaf.multipliers) return leaf.multipliers;
      const sides = this.sides.slice();
      for (const row of leaf.excluded) sides[row] = -Infinity;
      const { shift, multipliers } = await shifts.find(sides, programs, search);
      leaf.multipliers = multipliers;
      if (shift && shift.norm < leaf.shift.norm) leaf.shift = shift;
    }
  }

  /** Splits the case with the longest shift on active rows that cannot be tight together. False if there are none. */
  async grow(search: Search): Promise<boolean> {
    const multipliers = await this.settle(search);
    const conflict = await this.conflicts.among(this.worst.tight, multipliers, search);
    if (conflict) await this.split(conflict, multipliers, search);
    return conflict !== undefined;
  }

  async split(conflict: Conflict, multipliers: Float64Array, search: Search): Promise<void> {
    const leaf = this.worst;
    const rows = conflict.rows.filter((row) => !leaf.tight.includes(row));
    rows.sort((a, b) => multipliers[b] - multipliers[a]);
    this.nodes += 2 * rows.length;
    const children = rows.map((row, k) => ({
      excluded: [...leaf.excluded, row],
      tight: [...leaf.tight, ...rows.slice(0, k)],
      shift: leaf.shift,
    }));
    leaf.split = { conflict, rows, children };
    this.leaves.splice(this.leaves.indexOf(leaf), 1, ...children);
    await this.settle(search);
  }

  /** The tree so far, without the splits that gained next to nothing. */
  pruned(): Pruned {
    const { N } = this.conflicts.ranges.P;
    const limit = this.longest * (1 + NOISE);
    const list: (BranchNode | Shift)[] = [];
    const leaves: Leaf[] = [];
    const add = ({ split, shift, excluded }: Case): number => {
      const first = list.length;
      if (!split || shift.norm <= limit) {
        leaves.push({ excluded, shift });
        list.push(shift);
        return first;
      }
      for (const [k, row] of split.rows.entries()) {
        const place = list.push(shift) - 1;
        list[place] = { row: N[row], excluded: add(split.children[k]), tight: list.length };
      }
      list.push({ conflict: split.conflict.proof });
      return first;
    };
    add(this.root);
    return {
      leaves,
      longest: Math.max(...leaves.map(({ shift }) => shift.norm)),
      witness: (unit) => list.map((node) => ("norm" in node ? shiftWitness(node, unit) : node)),
    };
  }

  get worst(): Case {
    return this.leaves.reduce((longest, other) => (other.shift.norm > longest.shift.norm ? other : longest));
  }
}
