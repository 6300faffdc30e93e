// AssemblyScript. Triangular solves with a supernodal factor.

import { addMultiple, dot, indexAt, setValue, subtractAt, valueAt } from "../vectors";
import { Factor } from "./factor";
import { solvePrecisely } from "./precise";

/** vector ← (L D Lᵀ)⁻¹ vector. */
export function solveSupernodes(factor: Factor): void {
  const vector = factor.vector;
  const order = factor.order;
  const z = factor.work;
  const size = factor.size;
  for (let j: usize = 0; j < size; j++) setValue(z, j, valueAt(vector, indexAt(order, j)));
  if (factor.lows) solvePrecisely(factor, z);
  else {
    forward(factor, z);
    backward(factor, z);
  }
  for (let j: usize = 0; j < size; j++) setValue(vector, indexAt(order, j), valueAt(z, j));
}

/** z ← (L D)⁻¹ z. */
function forward(factor: Factor, z: usize): void {
  const firsts = factor.firsts;
  const rowStarts = factor.rowStarts;
  const rows = factor.rows;
  let entry = factor.panels;
  let row = rows;
  let own = z;
  for (let s: usize = 1, last = factor.supernodes; s <= last; s++) {
    const width = indexAt(firsts, s) - indexAt(firsts, s - 1);
    const end = rows + (indexAt(rowStarts, s) << 2);
    if (width === 1) {
      const value = load<f64>(own);
      store<f64>(own, value / load<f64>(entry));
      for (entry += 8; row < end; row += 4, entry += 8)
        subtractAt(z + (indexAt(row, 0) << 3), value * load<f64>(entry));
    } else {
      forwardPanel(entry, width, own, z, row, end);
      entry += ((width + ((end - row) >> 2)) * width) << 3;
      row = end;
    }
    own += width << 3;
  }
}

function forwardPanel(panel: usize, width: usize, own: usize, z: usize, row: usize, end: usize): void {
  const stride = width << 3;
  const even = stride & ~15;
  const odd = width & 1 ? even : 0;
  for (let i: usize = 1; i < width; i++) subtractAt(own + (i << 3), dot(panel + i * stride, own, i));
  // With an even width this is 0, and its products change nothing.
  const tail = f64x2.splat(width & 1 ? load<f64>(own + odd) : 0);
  let a = panel + width * stride;
  for (; row + 4 < end; row += 8, a += 2 * stride) {
    const b = a + stride;
    let upper = f64x2.splat(0),
      lower = upper;
    for (let k: usize = 0; k < even; k += 16) {
      const values = v128.load(own + k);
      upper = f64x2.add(upper, f64x2.mul(values, v128.load(a + k)));
      lower = f64x2.add(lower, f64x2.mul(values, v128.load(b + k)));
    }
    let sums = f64x2.add(v128.shuffle<f64>(upper, lower, 0, 2), v128.shuffle<f64>(upper, lower, 1, 3));
    sums = f64x2.add(sums, f64x2.mul(tail, f64x2(load<f64>(a + odd), load<f64>(b + odd))));
    subtractAt(z + (indexAt(row, 0) << 3), f64x2.extract_lane(sums, 0));
    subtractAt(z + (indexAt(row, 1) << 3), f64x2.extract_lane(sums, 1));
  }
  if (row < end) subtractAt(z + (indexAt(row, 0) << 3), dot(a, own, width));
  for (let i: usize = 0; i < width; i++) setValue(own, i, valueAt(own, i) / valueAt(panel + i * stride, i));
}

/** z ← L⁻ᵀ z. */
function backward(factor: Factor, z: usize): void {
  const firsts = factor.firsts;
  const rowStarts = factor.rowStarts;
  const rows = factor.rows;
  let panel = factor.panels + (indexAt(factor.panelStarts, factor.supernodes) << 3);
  for (let s = factor.supernodes; s-- > 0; ) {
    const width = indexAt(firsts, s + 1) - indexAt(firsts, s);
    const own = z + (indexAt(firsts, s) << 3);
    let row = rows + (indexAt(rowStarts, s) << 2);
    const end = rows + (indexAt(rowStarts, s + 1) << 2);
    panel -= ((width + ((end - row) >> 2)) * width) << 3;
    if (width === 1) {
      let value = load<f64>(own);
      for (let entry = panel + 8; row < end; row += 4, entry += 8)
        value -= load<f64>(entry) * valueAt(z, indexAt(row, 0));
      store<f64>(own, value);
    } else backwardPanel(panel, width, own, z, row, end);
  }
}

function backwardPanel(panel: usize, width: usize, own: usize, z: usize, row: usize, end: usize): void {
  const stride = width << 3;
  let a = panel + width * stride;
  for (; row + 12 < end; row += 16, a += 4 * stride) {
    const z0 = v128.load_splat<f64>(z + (indexAt(row, 0) << 3));
    const z1 = v128.load_splat<f64>(z + (indexAt(row, 1) << 3));
    const z2 = v128.load_splat<f64>(z + (indexAt(row, 2) << 3));
    const z3 = v128.load_splat<f64>(z + (indexAt(row, 3) << 3));
    for (let k: usize = 0; k < stride; k += 16) {
      const at = a + k;
      const upper = f64x2.add(f64x2.mul(z0, v128.load(at)), f64x2.mul(z1, v128.load(at + stride)));
      const lower = f64x2.add(f64x2.mul(z2, v128.load(at + 2 * stride)), f64x2.mul(z3, v128.load(at + 3 * stride)));
      const sums = f64x2.add(upper, lower);
      if (k + 8 < stride) v128.store(own + k, f64x2.sub(v128.load(own + k), sums));
      else subtractAt(own + k, f64x2.extract_lane(sums, 0));
    }
  }
  for (; row < end; row += 4, a += stride) addMultiple(own, -valueAt(z, indexAt(row, 0)), a, width);
  for (let i = width - 1; i > 0; i--) addMultiple(own, -valueAt(own, i), panel + i * stride, i);
}
