const DIGITS = 7;

/** Bounds this close, relatively, are called exact. */
const EXACT = 1e-6;

export function figure(value: number, digits = DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded >= 1e7 || (rounded > 0 && rounded < 1e-4) ? rounded.toExponential() : String(rounded);
}

/** Rounds a non-negative value by its exact decimal expansion, so that the text is a bound wherever the value is. */
export function rounded(value: number, direction: "up" | "down"): string {
  if (!Number.isFinite(value)) return String(value);
  const [mantissa, exponent] = value.toExponential(100).replace(".", "").split("e");
  const carry = direction === "up" && /[1-9]/.test(mantissa.slice(DIGITS)) ? 1 : 0;
  return figure(Number(`${Number(mantissa.slice(0, DIGITS)) + carry}e${Number(exponent) - DIGITS + 1}`));
}

export function interval({ lower, upper }: { lower: number | null; upper: number }): string {
  const above = `H₀(A) ≤ ${rounded(upper, "up")}`;
  if (lower === null) return above;
  const both = `${rounded(lower, "down")} ≤ ${above}`;
  if (upper <= lower * (1 + EXACT)) return `${both}  (exact: ${figure(upper, DIGITS - 1)})`;
  const ratio = upper / lower;
  if (ratio < 1.1) return `${both}  (within ${figure(100 * (ratio - 1), 2)}%)`;
  return lower > 0 ? `${both}  (a factor of ${figure(ratio, 3)} apart)` : both;
}
