// AssemblyScript. The kernels of panels.ts and solve.ts with 32 digits, for the systems where 16 are not enough.
// A double-double number is the unevaluated sum of a high double and a low one, which lies `gap` bytes further on.

import { indexAt, setIndex, setValue, subtractAt, valueAt } from "../vectors";
import { Factor, panelOf } from "./factor";
import { safePivot } from "./panels";

const PIVOT_NOISE: f64 = 1e-30;
const SPLITTER: f64 = 134217729;

/** The leading 26 bits, whose products are exact (Dekker). */
function upperHalf(value: f64): f64 {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

function productError(a: f64, b: f64, product: f64): f64 {
  const a1 = inline.always(upperHalf(a));
  const b1 = inline.always(upperHalf(b));
  return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

/** Subtracts high + low. The low part at the target is left to grow; `normalise` it before it is used as a factor. */
function subtract(target: usize, gap: usize, high: f64, low: f64): void {
  const before = load<f64>(target);
  const after = before - high;
  const shifted = after - before;
  store<f64>(target, after);
  subtractAt(target + gap, low - (before - (after - shifted) - (high + shifted)));
}

function subtractProduct(target: usize, gap: usize, a: usize, aGap: usize, b: usize): void {
  const aHigh = load<f64>(a);
  const bHigh = load<f64>(b);
  const product = aHigh * bHigh;
  const crossed = aHigh * load<f64>(b + gap) + load<f64>(a + aGap) * bHigh;
  inline.always(subtract(target, gap, product, inline.always(productError(aHigh, bHigh, product)) + crossed));
}

function normalise(number: usize, gap: usize): void {
  const low = load<f64>(number + gap);
  store<f64>(number + gap, 0);
  inline.always(subtract(number, gap, -low, 0));
}

function divide(number: usize, gap: usize, divisor: usize, divisorGap: usize): void {
  normalise(number, gap);
  const by = load<f64>(divisor);
  const quotient = load<f64>(number) / by;
  const product = quotient * by;
  const lows = load<f64>(number + gap) - quotient * load<f64>(divisor + divisorGap);
  store<f64>(number + gap, (load<f64>(number) - product - productError(quotient, by, product) + lows) / by);
  store<f64>(number, quotient);
}

/** Writes a number as four doubles, 16 bytes apart: its high part, the halves of that, and its low part. */
function pack(at: usize, high: f64, low: f64): void {
  const upper = inline.always(upperHalf(high));
  store<f64>(at, high);
  store<f64>(at, upper, 16);
  store<f64>(at, high - upper, 32);
  store<f64>(at, low, 48);
}

/** As `subtractProducts`, two columns at a time. */
export function subtractPreciseProducts(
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
  const gap = factor.lows - factor.panels;
  const places = factor.places;
  const stride = sourceWidth << 3;
  const length = depth << 6;
  const left = factor.packed;
  const right = left + length;
  for (let j: usize = 0; j < count; j++) {
    let magnitude: f64 = 0;
    for (let k: usize = 0; k < depth; k++) {
      const entry = source + j * stride + (k << 3);
      const pivot = pivots + k * stride + (k << 3);
      const high = load<f64>(entry) * load<f64>(pivot);
      const crossed = load<f64>(entry) * load<f64>(pivot + gap) + load<f64>(entry + gap) * load<f64>(pivot);
      const at = right + (j >> 1) * length + (k << 6) + ((j & 1) << 3);
      pack(at, high, productError(load<f64>(entry), load<f64>(pivot), high) + crossed);
      magnitude += abs(load<f64>(entry) * high);
    }
    subtractAt(factor.magnitudes + (indexAt(places, j) << 3), -magnitude);
  }
  for (let i: usize = 0; i < height; i++) {
    const own = source + i * stride;
    for (let k: usize = 0; k < depth; k++) inline.always(pack(left + (k << 6), valueAt(own, k), valueAt(own + gap, k)));
    const row = target + ((indexAt(places, i) * targetWidth) << 3);
    for (let j: usize = 0, b = right; j < min(count, i + 1); j += 2) {
      let high = f64x2.splat(0),
        low = high;
      for (let a = left; a < right; a += 64, b += 64) {
        const a0 = v128.load_splat<f64>(a);
        const a1 = v128.load_splat<f64>(a, 16);
        const a2 = v128.load_splat<f64>(a, 32);
        const b0 = v128.load(b);
        const b1 = v128.load(b, 16);
        const b2 = v128.load(b, 32);
        const product = f64x2.mul(a0, b0);
        let error = f64x2.add(f64x2.sub(f64x2.mul(a1, b1), product), f64x2.mul(a1, b2));
        error = f64x2.add(f64x2.add(error, f64x2.mul(a2, b1)), f64x2.mul(a2, b2));
        const crossed = f64x2.add(f64x2.mul(a0, v128.load(b, 48)), f64x2.mul(v128.load_splat<f64>(a, 48), b0));
        const sum = f64x2.add(high, product);
        const shifted = f64x2.sub(sum, high);
        const lost = f64x2.add(f64x2.sub(high, f64x2.sub(sum, shifted)), f64x2.sub(product, shifted));
        high = sum;
        low = f64x2.add(low, f64x2.add(lost, f64x2.add(error, crossed)));
      }
      const first = row + (indexAt(places, j) << 3);
      inline.always(subtract(first, gap, f64x2.extract_lane(high, 0), f64x2.extract_lane(low, 0)));
      if (j + 1 === count) break;
      const second = row + (indexAt(places, j + 1) << 3);
      inline.always(subtract(second, gap, f64x2.extract_lane(high, 1), f64x2.extract_lane(low, 1)));
    }
  }
}

export function factorPrecisePanel(factor: Factor, panel: usize, first: usize, width: usize, height: usize): void {
  const gap = factor.lows - factor.panels;
  const stride = width << 3;
  for (let j: usize = 0; j < width; j++) {
    if (j > 0) {
      for (let i = j; i < height; i++) setIndex(factor.places, i - j, i);
      subtractPreciseProducts(factor, panel, width, panel + j * stride, panel, width, j, height - j, 1);
    }
    const pivot = panel + j * stride + (j << 3);
    const diagonal = valueAt(factor.vector, indexAt(factor.order, first + j));
    normalise(pivot, gap);
    store<f64>(pivot, safePivot(load<f64>(pivot), diagonal, PIVOT_NOISE * valueAt(factor.magnitudes, j)));
    for (let i = j + 1; i < height; i++) divide(panel + i * stride + (j << 3), gap, pivot, gap);
  }
}

/** z ← (L D Lᵀ)⁻¹ z, where the low parts of z follow it. */
export function solvePrecisely(factor: Factor, z: usize): void {
  const gap = factor.size << 3;
  const panelGap = factor.lows - factor.panels;
  for (let j: usize = 0; j < factor.size; j++) setValue(z + gap, j, 0);
  for (let s: usize = 0; s < factor.supernodes; s++) {
    const width = indexAt(factor.firsts, s + 1) - indexAt(factor.firsts, s);
    const own = z + (indexAt(factor.firsts, s) << 3);
    const panel = panelOf(factor, s);
    const start = indexAt(factor.rowStarts, s);
    for (let i: usize = 0, height = width + indexAt(factor.rowStarts, s + 1) - start; i < height; i++) {
      const other = i < width ? own + (i << 3) : z + (indexAt(factor.rows, start + i - width) << 3);
      for (let k: usize = 0; k < min(i, width) << 3; k += 8)
        inline.always(subtractProduct(other, gap, panel + ((i * width) << 3) + k, panelGap, own + k));
      if (i < width) normalise(other, gap);
    }
    for (let j: usize = 0; j < width; j++) divide(own + (j << 3), gap, panel + ((j * width + j) << 3), panelGap);
  }
  for (let s = factor.supernodes; s-- > 0; ) {
    const width = indexAt(factor.firsts, s + 1) - indexAt(factor.firsts, s);
    const own = z + (indexAt(factor.firsts, s) << 3);
    const panel = panelOf(factor, s);
    const start = indexAt(factor.rowStarts, s);
    for (let i = width + indexAt(factor.rowStarts, s + 1) - start; i-- > 0; ) {
      const other = i < width ? own + (i << 3) : z + (indexAt(factor.rows, start + i - width) << 3);
      if (i < width) normalise(other, gap);
      for (let k: usize = 0; k < min(i, width) << 3; k += 8)
        inline.always(subtractProduct(own + k, gap, panel + ((i * width) << 3) + k, panelGap, other));
    }
  }
}
