// AssemblyScript. A block holds 16 vectors interleaved, so that one sparse entry feeds eight SIMD operations.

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

function indexAt(list: usize, k: usize): usize {
  return load<i32>(list + (k << 2));
}

/** z ← (L D Lᵀ)⁻¹ z, for a unit lower triangle in compressed columns; then total += z. */
export function solveBlock(
  z: usize,
  total: usize,
  size: usize,
  starts: usize,
  indices: usize,
  entries: usize,
  inversePivots: usize,
): void {
  for (let j: usize = 0; j < size; j++) {
    const row = z + j * ROW;
    for (let k = indexAt(starts, j), end = indexAt(starts, j + 1); k < end; k++) {
      subtractMultiple(z + indexAt(indices, k) * ROW, load<f64>(entries + (k << 3)), row);
    }
    const factors = v128.load_splat<f64>(inversePivots + (j << 3));
    for (let k = row; k < row + ROW; k += 16) v128.store(k, f64x2.mul(factors, v128.load(k)));
  }
  for (let j = size; j-- > 0; ) {
    const row = z + j * ROW;
    for (let k = indexAt(starts, j), end = indexAt(starts, j + 1); k < end; k++) {
      subtractMultiple(row, load<f64>(entries + (k << 3)), z + indexAt(indices, k) * ROW);
    }
    subtractMultiple(total + j * ROW, -1, row);
  }
}

/** r −= K z, for a symmetric K given by its diagonal and its strict lower triangle in compressed rows. */
export function subtractBlockProduct(
  r: usize,
  z: usize,
  size: usize,
  starts: usize,
  indices: usize,
  entries: usize,
  diagonal: usize,
): void {
  for (let i: usize = 0; i < size; i++) {
    subtractMultiple(r + i * ROW, load<f64>(diagonal + (i << 3)), z + i * ROW);
    for (let k = indexAt(starts, i), end = indexAt(starts, i + 1); k < end; k++) {
      const entry = load<f64>(entries + (k << 3));
      subtractMultiple(r + i * ROW, entry, z + indexAt(indices, k) * ROW);
      subtractMultiple(r + indexAt(indices, k) * ROW, entry, z + i * ROW);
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
