// AssemblyScript. Lists of doubles and of 32-bit integers, at byte addresses.

export function indexAt(list: usize, k: usize): usize {
  return load<i32>(list + (k << 2));
}

export function setIndex(list: usize, k: usize, value: usize): void {
  store<i32>(list + (k << 2), value);
}

export function valueAt(list: usize, k: usize): f64 {
  return load<f64>(list + (k << 3));
}

export function setValue(list: usize, k: usize, value: f64): void {
  store<f64>(list + (k << 3), value);
}

export function subtractAt(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) - value);
}

export function dot(x: usize, y: usize, length: usize): f64 {
  let even = f64x2.splat(0),
    odd = even;
  let k: usize = 0;
  for (const end = (length & ~3) << 3; k < end; k += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x + k), v128.load(y + k)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x + k, 16), v128.load(y + k, 16)));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; k < length << 3; k += 8) sum += load<f64>(x + k) * load<f64>(y + k);
  return sum;
}

export function addMultiple(y: usize, factor: f64, x: usize, length: usize): void {
  const factors = f64x2.splat(factor);
  let k: usize = 0;
  for (const end = (length & ~3) << 3; k < end; k += 32) {
    v128.store(y + k, f64x2.add(v128.load(y + k), f64x2.mul(factors, v128.load(x + k))));
    v128.store(y + k, f64x2.add(v128.load(y + k, 16), f64x2.mul(factors, v128.load(x + k, 16))), 16);
  }
  for (; k < length << 3; k += 8) store<f64>(y + k, load<f64>(y + k) + factor * load<f64>(x + k));
}
