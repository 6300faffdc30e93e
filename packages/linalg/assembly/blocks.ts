// AssemblyScript. A block holds 16 vectors interleaved, so that one sparse entry feeds eight SIMD operations.

import { Factor, panelOf } from "./supernodal/factor";
import { indexAt, valueAt } from "./vectors";

const ROW: usize = 128;

function subtractMultiple(target: usize, factor: f64, source: usize): void {
  const factors = f64x2.splat(factor);
  for (let k: usize = 0; k < ROW; k += 64) {
    v128.store(target + k, f64x2.sub(v128.load(target + k), f64x2.mul(factors, v128.load(source + k))));
    v128.store(target + k, f64x2.sub(v128.load(target + k, 16), f64x2.mul(factors, v128.load(source + k, 16))), 16);
    v128.store(target + k, f64x2.sub(v128.load(target + k, 32), f64x2.mul(factors, v128.load(source + k, 32))), 32);
    v128.store(target + k, f64x2.sub(v128.load(target + k, 48), f64x2.mul(factors, v128.load(source + k, 48))), 48);
  }
}

/** z ← (L D Lᵀ)⁻¹ z; then total += z. */
export function solveBlock(factor: Factor, z: usize, total: usize): void {
  const firsts = factor.firsts;
  for (let s: usize = 0; s < factor.supernodes; s++) {
    const width = indexAt(firsts, s + 1) - indexAt(firsts, s);
    const own = z + indexAt(firsts, s) * ROW;
    const panel = panelOf(factor, s);
    for (let i: usize = 1; i < width; i++) {
      for (let j: usize = 0; j < i; j++) subtractMultiple(own + i * ROW, valueAt(panel, i * width + j), own + j * ROW);
    }
    let entry = panel + ((width * width) << 3);
    for (let k = indexAt(factor.rowStarts, s), end = indexAt(factor.rowStarts, s + 1); k < end; k++) {
      const row = z + indexAt(factor.rows, k) * ROW;
      for (let j: usize = 0; j < width; j++, entry += 8) subtractMultiple(row, load<f64>(entry), own + j * ROW);
    }
    for (let j: usize = 0; j < width; j++) {
      const factors = f64x2.splat(1 / valueAt(panel, j * width + j));
      for (let k = own + j * ROW, end = k + ROW; k < end; k += 16) v128.store(k, f64x2.mul(factors, v128.load(k)));
    }
  }
  for (let s = factor.supernodes; s-- > 0; ) {
    const width = indexAt(firsts, s + 1) - indexAt(firsts, s);
    const own = z + indexAt(firsts, s) * ROW;
    const panel = panelOf(factor, s);
    let entry = panel + ((width * width) << 3);
    for (let k = indexAt(factor.rowStarts, s), end = indexAt(factor.rowStarts, s + 1); k < end; k++) {
      const row = z + indexAt(factor.rows, k) * ROW;
      for (let j: usize = 0; j < width; j++, entry += 8) subtractMultiple(own + j * ROW, load<f64>(entry), row);
    }
    for (let i = width; i-- > 0; ) {
      for (let j: usize = 0; j < i; j++) subtractMultiple(own + j * ROW, valueAt(panel, i * width + j), own + i * ROW);
      subtractMultiple(total + (own - z) + i * ROW, -1, own + i * ROW);
    }
  }
}

/** r −= K z, for the factor's matrix K with another diagonal. */
export function subtractBlockProduct(factor: Factor, r: usize, z: usize, diagonal: usize): void {
  for (let j: usize = 0; j < factor.size; j++) {
    subtractMultiple(r + j * ROW, valueAt(diagonal, j), z + j * ROW);
    for (let k = indexAt(factor.matrixStarts, j), end = indexAt(factor.matrixStarts, j + 1); k < end; k++) {
      const i = indexAt(factor.matrixRows, k);
      subtractMultiple(r + j * ROW, valueAt(factor.matrixValues, k), z + i * ROW);
      subtractMultiple(r + i * ROW, valueAt(factor.matrixValues, k), z + j * ROW);
    }
  }
}

/** For each vector of the block, the largest |weightᵢ · zᵢ|, or NaN. */
export function blockMaxima(z: usize, size: usize, weights: usize, maxima: usize): void {
  memory.fill(maxima, 0, ROW);
  for (let i: usize = 0; i < size; i++) {
    const factors = v128.load_splat<f64>(weights + (i << 3));
    for (let k: usize = 0; k < ROW; k += 16) {
      const sizes = f64x2.abs(f64x2.mul(factors, v128.load(z + i * ROW + k)));
      v128.store(maxima + k, f64x2.max(v128.load(maxima + k), sizes));
    }
  }
}
