// AssemblyScript. Dense kernels on the row-major panels of a supernodal factor. Widths count doubles.

import { dot, indexAt, setIndex, setValue, subtractAt, valueAt } from "../vectors";
import { Factor } from "./factor";

const PIVOT_NOISE: f64 = 1e-15;
const TILE: usize = 4;

/**
 * Subtracts S D Tᵀ from a panel. S is the first `depth` columns of `height` rows at `source`, T is the first `count` of
 * those rows, and D is on the diagonal at `pivots`. Row i of S belongs to the target's row, and column, `places[i]`.
 */
export function subtractProducts(
  factor: Factor,
  target: usize,
  targetWidth: usize,
  source: usize,
  pivots: usize,
  sourceWidth: usize,
  depth: usize,
  height: usize,
  count: usize,
): void {
  const places = factor.places;
  const packed = factor.packed;
  const stride = sourceWidth << 3;
  const isThin = count < 3;
  // T D, in tiles that a row of S meets in order.
  for (let j: usize = 0; j < count; j++) {
    let at = packed + ((isThin ? j * depth : (j & ~3) * depth + (j & 3)) << 3);
    let magnitude: f64 = 0;
    for (let k: usize = 0; k < depth; k++, at += isThin ? 8 : 32) {
      const entry = valueAt(source + j * stride, k);
      const scaled = entry * valueAt(pivots + k * stride, k);
      store<f64>(at, scaled);
      magnitude += abs(entry * scaled);
    }
    subtractAt(factor.magnitudes + (indexAt(places, j) << 3), -magnitude);
  }
  if (isThin) {
    for (let j: usize = 0; j < count; j++) {
      const column = target + (indexAt(places, j) << 3);
      for (let i = j; i < height; i++) {
        const product = dot(source + i * stride, packed + ((j * depth) << 3), depth);
        subtractAt(column + ((indexAt(places, i) * targetWidth) << 3), product);
      }
    }
    return;
  }
  for (let j = count; j & 3; j++) {
    for (let k: usize = 0; k < depth; k++) setValue(packed, (j & ~3) * depth + (j & 3) + TILE * k, 0);
  }
  for (let i: usize = 0; i < height; i += TILE) {
    subtractTiles(target, targetWidth << 3, source + i * stride, stride, packed, depth, places, i, height, count);
  }
}

/** Rows i to i + 3 of the product, in 4 × 4 register tiles. Past the edge, the last row or column stands in. */
function subtractTiles(
  target: usize,
  targetStride: usize,
  source: usize,
  stride: usize,
  packed: usize,
  depth: usize,
  places: usize,
  i: usize,
  height: usize,
  count: usize,
): void {
  const last = height - i - 1;
  const second = min<usize>(1, last) * stride;
  const third = min<usize>(2, last) * stride;
  const fourth = min<usize>(3, last) * stride;
  const end = source + (depth << 3);
  for (let j: usize = 0; j < min(count, i + TILE); j += TILE) {
    let s00 = f64x2.splat(0),
      s01 = s00,
      s10 = s00,
      s11 = s00,
      s20 = s00,
      s21 = s00,
      s30 = s00,
      s31 = s00;
    let left = source;
    do {
      const b0 = v128.load(packed);
      const b1 = v128.load(packed, 16);
      let value = v128.load_splat<f64>(left);
      s00 = f64x2.add(s00, f64x2.mul(value, b0));
      s01 = f64x2.add(s01, f64x2.mul(value, b1));
      value = v128.load_splat<f64>(left + second);
      s10 = f64x2.add(s10, f64x2.mul(value, b0));
      s11 = f64x2.add(s11, f64x2.mul(value, b1));
      value = v128.load_splat<f64>(left + third);
      s20 = f64x2.add(s20, f64x2.mul(value, b0));
      s21 = f64x2.add(s21, f64x2.mul(value, b1));
      value = v128.load_splat<f64>(left + fourth);
      s30 = f64x2.add(s30, f64x2.mul(value, b0));
      s31 = f64x2.add(s31, f64x2.mul(value, b1));
      left += 8;
      packed += 32;
    } while (left < end);
    const c0 = indexAt(places, j) << 3;
    const c1 = indexAt(places, min(j + 1, count - 1)) << 3;
    const c2 = indexAt(places, min(j + 2, count - 1)) << 3;
    const c3 = indexAt(places, min(j + 3, count - 1)) << 3;
    const isRun = j + 3 < count && c3 - c0 === 24;
    inline.always(subtractFour(target + indexAt(places, i) * targetStride, c0, c1, c2, c3, isRun, s00, s01));
    if (last > 0)
      inline.always(subtractFour(target + indexAt(places, i + 1) * targetStride, c0, c1, c2, c3, isRun, s10, s11));
    if (last > 1)
      inline.always(subtractFour(target + indexAt(places, i + 2) * targetStride, c0, c1, c2, c3, isRun, s20, s21));
    if (last > 2)
      inline.always(subtractFour(target + indexAt(places, i + 3) * targetStride, c0, c1, c2, c3, isRun, s30, s31));
  }
}

function subtractFour(
  row: usize,
  c0: usize,
  c1: usize,
  c2: usize,
  c3: usize,
  isRun: bool,
  low: v128,
  high: v128,
): void {
  if (isRun) {
    v128.store(row + c0, f64x2.sub(v128.load(row + c0), low));
    v128.store(row + c2, f64x2.sub(v128.load(row + c2), high));
  } else {
    subtractAt(row + c0, f64x2.extract_lane(low, 0));
    subtractAt(row + c1, f64x2.extract_lane(low, 1));
    subtractAt(row + c2, f64x2.extract_lane(high, 0));
    subtractAt(row + c3, f64x2.extract_lane(high, 1));
  }
}

/**
 * A quasi-definite matrix has pivots with the signs of its diagonal, in any order. One that cancellation has reduced to
 * `noise` gets that size and its proper sign, and refinement repairs the difference.
 */
export function safePivot(pivot: f64, diagonal: f64, noise: f64): f64 {
  return (diagonal > 0 ? pivot : -pivot) > noise ? pivot : copysign(max(noise, abs(pivot)), diagonal);
}

/** LDLᵀ of a panel with a single column, in place. */
export function factorColumn(panel: usize, height: usize, diagonal: f64, magnitude: f64): void {
  const pivot = inline.always(safePivot(load<f64>(panel), diagonal, PIVOT_NOISE * magnitude));
  const inverse = 1 / pivot;
  store<f64>(panel, pivot);
  for (let i: usize = 1; i < height; i++) setValue(panel, i, valueAt(panel, i) * inverse);
}

/** LDLᵀ of a panel in place. */
export function factorPanel(factor: Factor, panel: usize, first: usize, width: usize, height: usize): void {
  const stride = width << 3;
  for (let from: usize = 0; from < width; from += TILE) {
    const count = min(TILE, width - from);
    const top = panel + from * stride;
    const corner = top + (from << 3);
    if (from > 0) {
      for (let i = from; i < height; i++) setIndex(factor.places, i - from, i);
      subtractProducts(factor, panel, width, top, panel, width, from, height - from, count);
    }
    for (let j: usize = 0; j < count; j++) {
      const row = corner + j * stride;
      let pivot = valueAt(row, j);
      let magnitude = valueAt(factor.magnitudes, from + j);
      for (let k: usize = 0; k < j; k++) {
        let value = valueAt(row, k);
        for (let m: usize = 0; m < k; m++) value -= valueAt(factor.packed, m) * valueAt(corner + k * stride, m);
        const entry = value / valueAt(corner + k * stride, k);
        setValue(factor.packed, k, value);
        setValue(row, k, entry);
        pivot -= entry * value;
        magnitude += abs(entry * value);
      }
      setValue(
        row,
        j,
        safePivot(pivot, valueAt(factor.vector, indexAt(factor.order, first + from + j)), PIVOT_NOISE * magnitude),
      );
    }
    divideRows(corner, stride, count, corner + (height - from) * stride);
  }
}

/** Turns the rows under a factored corner of up to four columns into rows of L. */
function divideRows(corner: usize, stride: usize, count: usize, end: usize): void {
  const second = corner + min<usize>(1, count - 1) * stride;
  const third = corner + min<usize>(2, count - 1) * stride;
  const fourth = corner + (count - 1) * stride;
  const inverse0 = 1 / valueAt(corner, 0);
  if (count === 1) {
    for (let row = corner + stride; row < end; row += stride) setValue(row, 0, valueAt(row, 0) * inverse0);
    return;
  }
  const inverse1 = 1 / valueAt(second, 1);
  const inverse2 = 1 / valueAt(third, min<usize>(2, count - 1));
  const inverse3 = 1 / valueAt(fourth, count - 1);
  for (let row = corner + count * stride; row < end; row += stride) {
    const v0 = valueAt(row, 0);
    const v1 = valueAt(row, 1) - v0 * valueAt(second, 0);
    setValue(row, 0, v0 * inverse0);
    setValue(row, 1, v1 * inverse1);
    if (count === 2) continue;
    const v2 = valueAt(row, 2) - v0 * valueAt(third, 0) - v1 * valueAt(third, 1);
    setValue(row, 2, v2 * inverse2);
    if (count === 3) continue;
    const v3 = valueAt(row, 3) - v0 * valueAt(fourth, 0) - v1 * valueAt(fourth, 1) - v2 * valueAt(fourth, 2);
    setValue(row, 3, v3 * inverse3);
  }
}
