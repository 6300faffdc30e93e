import { reserve } from "./budget.ts";
import type { Tree } from "./format.ts";
import { Rejection } from "./rejection.ts";

export interface Leaves {
  /** For each shift leaf, the rows excluded on the way to it. */
  readonly excluded: number[][];
  /** For each conflict leaf, the rows that are tight on the way to it. */
  readonly tight: number[][];
  /** And those that are excluded. */
  readonly loose: number[][];
}

export function readTree(tree: Tree, N: number[]): Leaves {
  const [leaves, ...others] = readTrees(tree, N);
  if (others.length > 0) throw new Rejection("malformed", "proof.upper.tree must be one tree");
  return leaves;
}

/** One tree after another, and at least one. */
export function readTrees(nodes: Tree, N: number[]): Leaves[] {
  reserve(nodes.length * N.length, 1, 1);
  const inN = new Set(N);
  const trees: Leaves[] = [];
  const open: { excluded: number[]; tight: number[] }[] = [];
  const whole = nodes.every((node) => {
    if (open.length === 0) trees.push({ excluded: [], tight: [], loose: [] });
    const leaves = trees[trees.length - 1];
    const { excluded, tight } = open.pop() ?? { excluded: [], tight: [] };
    if (node === "shift") leaves.excluded.push(excluded);
    else if (node === "conflict") {
      leaves.tight.push(tight);
      leaves.loose.push(excluded);
    } else if (!inN.has(node) || excluded.includes(node) || tight.includes(node)) return false;
    else open.push({ excluded, tight: [...tight, node] }, { excluded: [...excluded, node], tight });
    return true;
  });
  if (!whole || open.length > 0 || trees.length === 0) {
    throw new Rejection("malformed", "proof.upper.tree must be whole, with no row of N twice on a path");
  }
  return trees;
}
