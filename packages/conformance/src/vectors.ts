import type { SparseMatrix } from "@hoffman/core";

type Vector = ArrayLike<number>;

export const dot = (u: Vector, v: Vector): number => Array.from(u).reduce((sum, value, k) => sum + value * v[k], 0);

export const largest = (v: Vector): number => Array.from(v).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const tabulate = <Item>(length: number, at: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => at(index));

export function times({ rows, rowStarts, columnIndices, values }: SparseMatrix, x: Vector): number[] {
  return tabulate(rows, (i) => {
    let sum = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) sum += values[k] * x[columnIndices[k]];
    return sum;
  });
}

/** Uniform on (−1, 1), from the Lehmer generator, so that every run poses the same problems. */
export function seeded(seed: number): () => number {
  let state = 7919 * seed + 104_729;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return (2 * state) / 2_147_483_647 - 1;
  };
}

/** `vector` less `share` times its projection on `direction`: 1 makes it orthogonal, and 2 reflects it. */
export function lessProjection(vector: number[], direction: number[], share: number): number[] {
  const step = (share * dot(vector, direction)) / dot(direction, direction);
  return vector.map((value, k) => value - step * direction[k]);
}
