import { Entries } from "../entries.ts";
import { count, refuse } from "../errors.ts";
import { mostNames } from "../limits.ts";
import { type Place, parseNumber } from "../numbers.ts";
import type { Reading } from "../reading.ts";

/** A constraint or a variable, with its two sides. */
export interface Bounded {
  readonly name: string;
  lower: number;
  upper: number;
}

export interface ModelVariable extends Bounded {
  cost: number;
  integer: boolean;
  /** It may also be zero. */
  semicontinuous: boolean;
}

/** A linear program: lower ≤ coefficients · x ≤ upper, with bounds on x. */
export class Model {
  readonly constraints: Bounded[] = [];
  readonly variables: ModelVariable[] = [];
  readonly coefficients: Entries;
  readonly columns = new Map<string, number>();
  maximise = false;
  objective: "linear" | "quadratic" | "none" = "linear";
  hasOrderedSets = false;

  constructor(private readonly reading: Reading) {
    this.coefficients = new Entries(reading);
  }

  addConstraint(name: string, lower: number, upper: number): number {
    this.checkRoom();
    return this.constraints.push({ name, lower, upper }) - 1;
  }

  /** The variable's column. A new variable is non-negative. */
  column(name: string): number {
    let column = this.columns.get(name);
    if (column === undefined) {
      this.checkRoom();
      column =
        this.variables.push({ name, lower: 0, upper: Infinity, cost: 0, integer: false, semicontinuous: false }) - 1;
      this.columns.set(name, column);
    }
    return column;
  }

  private checkRoom(): void {
    const most = mostNames(this.reading.fileBytes);
    if (this.constraints.length + this.variables.length < most) return;
    refuse(`The model is over the limit of ${count(most, "constraint")} and variables for a file of this size.`);
  }
}

/** A bound or a right-hand side. Solvers write infinity as a large number. */
export function parseSide(text: string, place: Place, reading: Reading): number {
  const large = Math.abs(Number(text)) >= 1e20;
  const value =
    large || /^[+-]?inf(?:inity)?$/i.test(text)
      ? text[0] === "-"
        ? -Infinity
        : Infinity
      : parseNumber(text, place, reading);
  if (Math.abs(value) < 1e20 || (!large && !Number.isFinite(value))) return value;
  reading.note("Bounds and right-hand sides of 1e20 or more were taken as infinite.");
  return value * Infinity;
}

/** a + b as the decimals that were written, so that 0.3 − 0.1 is 0.2 and an equality hidden in a range survives. */
export function addDecimals(a: number, b: number): number {
  if (a === 0 || b === 0 || !Number.isFinite(a + b)) return a + b;
  const [first, second] = [a, b].map((value) => {
    const [digits, exponent] = value.toExponential().split("e");
    return {
      digits: BigInt(digits.replace(".", "")),
      exponent: Number(exponent) - (digits.split(".")[1]?.length ?? 0),
    };
  });
  const exponent = Math.min(first.exponent, second.exponent);
  const aligned = (term: typeof first) => term.digits * 10n ** BigInt(term.exponent - exponent);
  return Number(`${aligned(first) + aligned(second)}e${exponent}`);
}
