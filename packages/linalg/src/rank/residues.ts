/** Arithmetic modulo a prime below 2²⁶, so that a product plus a residue is exact in a double. */
export const PRIME: number = 67108859;
const RECIPROCAL = 1 / PRIME;
const ROUNDER = 1.5 * 2 ** 52;

/** The representative of an integer below 2⁵³ that is nearest 0. */
export function reduce(value: number): number {
  return value - (value * RECIPROCAL + ROUNDER - ROUNDER) * PRIME;
}

function power(base: number, exponent: number): number {
  let result = 1;
  // By Fermat's little theorem, which also gives the negative powers.
  let left = ((exponent % (PRIME - 1)) + PRIME - 1) % (PRIME - 1);
  for (let square = base; left > 0; left >>= 1, square = reduce(square * square)) {
    if (left & 1) result = reduce(result * square);
  }
  return result;
}

export function inverse(residue: number): number {
  return power(residue, -1);
}

/** Text such as 0.1 + 0.2 − 0.3 is zero as decimals, and not as doubles. */
export type Reading = "decimal" | "binary";

/** Decimal when every entry prints in at most 15 digits. */
export function readingOf(values: Float64Array): Reading {
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if ((value | 0) !== value && Number(value.toPrecision(15)) !== value) return "binary";
  }
  return "decimal";
}

/** The exact entries modulo PRIME. */
export function residuesOf(values: Float64Array, reading: Reading): Float64Array {
  const known = new Map<number, number>();
  const powers = new Map<number, number>();
  const radix = reading === "decimal" ? 10 : 2;
  const residues = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    let residue = (value | 0) === value ? reduce(value) : known.get(value);
    if (residue === undefined) {
      const [digits, exponent] = exactParts(value, reading);
      const factor = powers.get(exponent) ?? power(radix, exponent);
      powers.set(exponent, factor);
      residue = reduce((digits % PRIME) * factor);
      if (reading === "decimal") known.set(value, residue);
    }
    residues[k] = residue;
  }
  return residues;
}

/** value = digits · radix^exponent exactly, with radix 10 or 2 by the reading. */
export function exactParts(value: number, reading: Reading): [digits: number, exponent: number] {
  return reading === "decimal" ? decimalParts(value) : binaryParts(value);
}

function decimalParts(value: number): [digits: number, exponent: number] {
  const [mantissa, exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [Number(whole + fraction), Number(exponent) - fraction.length];
}

const bits = new DataView(new ArrayBuffer(8));

function binaryParts(value: number): [digits: number, exponent: number] {
  bits.setFloat64(0, value);
  const exponent = Math.max((bits.getUint16(0) >> 4) & 0x7ff, 1) - 1075;
  return [value / 2 ** exponent, exponent];
}
