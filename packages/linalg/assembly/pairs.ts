// AssemblyScript. Elimination on rows of pairs: each entry is a double and then its residue modulo a prime.

/**
 * row −= factor · pivotRow over `length` pairs of a double and its residue modulo `prime`. Returns the largest double left.
 */
function subtractPairs(row: usize, pivotRow: usize, length: usize, factor: f64, residueFactor: f64, prime: f64): f64 {
  const factors = f64x2(factor, residueFactor);
  const primes = f64x2(0, prime);
  const reciprocals = f64x2(0, 1 / prime);
  let largest = f64x2.splat(0);
  for (let k: usize = 0; k < length << 4; k += 16) {
    const pair = f64x2.sub(v128.load(row + k), f64x2.mul(factors, v128.load(pivotRow + k)));
    v128.store(row + k, f64x2.sub(pair, f64x2.mul(f64x2.nearest(f64x2.mul(pair, reciprocals)), primes)));
    largest = f64x2.pmax(largest, f64x2.abs(pair));
  }
  return f64x2.extract_lane(largest, 0);
}

/**
 * Clears place `at` from `count` rows, and fills the gap with their place `length`, as the pivot row's has been.
 * `open` holds a pair for each row: its address and its largest entry.
 */
export function clearColumn(
  open: usize,
  count: usize,
  pivotRow: usize,
  at: usize,
  length: usize,
  pivot: f64,
  inverseResidue: f64,
  prime: f64,
): void {
  for (let entry = open; entry < open + (count << 4); entry += 16) {
    const row = <usize>load<f64>(entry);
    const factor = load<f64>(row + (at << 4)) / pivot;
    const product = load<f64>(row + (at << 4), 8) * inverseResidue;
    const residueFactor = product - nearest(product / prime) * prime;
    v128.store(row + (at << 4), v128.load(row + (length << 4)));
    if (factor === 0 && residueFactor === 0) continue;
    store<f64>(entry, subtractPairs(row, pivotRow, length, factor, residueFactor, prime), 8);
  }
}

/** Which of the `count` open rows has the largest entry. */
export function largestRow(open: usize, count: usize): usize {
  let best: usize = 0;
  for (let k: usize = 1; k < count; k++) {
    if (load<f64>(open + (k << 4), 8) > load<f64>(open + (best << 4), 8)) best = k;
  }
  return best;
}
