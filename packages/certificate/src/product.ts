import { type Block, widest } from "./block.ts";
import { OVERHEAD, reserve, spend, words } from "./limits.ts";
import { bitLength } from "./ratio.ts";
import type { Sparse } from "./system.ts";

/** Σ values[k] · 2^(slot · k). */
function pack(values: bigint[], from: number, count: number, slot: number): bigint {
  if (count === 1) return values[from];
  const half = count >> 1;
  return pack(values, from, half, slot) + (pack(values, from + half, count - half, slot) << BigInt(slot * half));
}

/** The inverse of `pack`, for values below 2^(slot − 1) in magnitude. */
function unpack(packed: bigint, count: number, slot: number, values: bigint[]): bigint[] {
  if (count === 1) {
    values.push(packed);
    return values;
  }
  const half = count >> 1;
  const low = BigInt.asIntN(slot * half, packed);
  unpack(low, half, slot, values);
  return unpack((packed - low) >> BigInt(slot * half), count - half, slot, values);
}

/**
 * The exact product. Each row of `right` is packed into one long integer (Kronecker substitution), so that a
 * single BigInt multiplication does the work of a whole row.
 */
export function multiply(left: Block | Sparse, right: Block): Block {
  const { columns } = right;
  const denominator = left.denominator * right.denominator;
  if (columns === 0) return { rows: left.rows.map(() => []), columns, denominator };
  const leftBits = widest(left.rows);
  const slot = leftBits + widest(right.rows) + bitLength(BigInt(left.columns)) + 1;
  const terms = left.rows.reduce((count, row) => row.reduce((n, value) => (value === 0n ? n : n + 1), count), 0);
  reserve((left.rows.length + right.rows.length) * columns, slot, 1);
  spend(terms * (OVERHEAD + (words(leftBits) + 1) * words(slot * columns)));
  const packed = right.rows.map((row) => pack(row, 0, columns, slot));
  const rows = left.rows.map((row, i) => {
    const places = "places" in left ? left.places[i] : undefined;
    let total = 0n;
    row.forEach((value, k) => {
      if (value !== 0n) total += value * packed[places ? places[k] : k];
    });
    return unpack(total, columns, slot, []);
  });
  return { rows, columns, denominator };
}
