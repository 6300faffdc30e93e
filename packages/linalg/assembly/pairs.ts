// AssemblyScript. Elimination on rows of pairs: each entry is a double and then its residue modulo a prime.

/** row −= factor · pivotRow over `length` pairs, with the residues left unreduced. Returns the largest double left. */
function subtractPairs(row: usize, pivotRow: usize, length: usize, factors: v128): f64 {
  let high = f64x2.splat(0),
    low = high;
  const end = row + ((length & ~1) << 4);
  for (; row < end; row += 32, pivotRow += 32) {
    const first = f64x2.sub(v128.load(row), f64x2.mul(factors, v128.load(pivotRow)));
    const second = f64x2.sub(v128.load(row, 16), f64x2.mul(factors, v128.load(pivotRow, 16)));
    v128.store(row, first);
    v128.store(row, second, 16);
    const doubles = v128.shuffle<f64>(first, second, 0, 2);
    high = f64x2.pmax(high, doubles);
    low = f64x2.pmin(low, doubles);
  }
  let most = f64x2.pmax(high, f64x2.sub(f64x2.splat(0), low));
  if (length & 1) {
    const last = f64x2.sub(v128.load(row), f64x2.mul(factors, v128.load(pivotRow)));
    v128.store(row, last);
    most = f64x2.pmax(most, f64x2.splat(abs(f64x2.extract_lane(last, 0))));
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Brings each residue of a row to the representative that is nearest 0. */
export function reducePairs(row: usize, length: usize, prime: f64): void {
  const primes = f64x2(0, prime);
  const reciprocals = f64x2(0, 1 / prime);
  for (let at = row; at < row + (length << 4); at += 16) {
    const pair = v128.load(at);
    v128.store(at, f64x2.sub(pair, f64x2.mul(f64x2.nearest(f64x2.mul(pair, reciprocals)), primes)));
  }
}

/**
 * Clears place `at` from `count` rows, and fills the gap with their place `length`, as the pivot row's has been.
 * `open` holds a pair for each row: its address and its largest entry. Only the pivot row need be reduced. With
 * `reduces`, the others are reduced afterwards.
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
  reduces: bool,
): void {
  for (let entry = open; entry < open + (count << 4); entry += 16) {
    const row = <usize>load<f64>(entry);
    const factor = load<f64>(row + (at << 4)) / pivot;
    const residue = load<f64>(row + (at << 4), 8);
    const product = (residue - nearest(residue / prime) * prime) * inverseResidue;
    const residueFactor = product - nearest(product / prime) * prime;
    v128.store(row + (at << 4), v128.load(row + (length << 4)));
    if (factor !== 0 || residueFactor !== 0)
      store<f64>(entry, subtractPairs(row, pivotRow, length, f64x2(factor, residueFactor)), 8);
    if (reduces) reducePairs(row, length, prime);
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
