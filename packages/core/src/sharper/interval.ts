import { accurateMultiply, maxAbs, reciprocalPowerOfTwo, times } from "@hoffman/linalg";
import { HoffmanError } from "../errors.ts";
import type { UpperWitness, Witnesses } from "../result.ts";
import type { Geometry } from "./geometry.ts";
import { type LowerWitness, Quotient } from "./quotient.ts";

/** Ends this close count as met, and no further work is done. */
const CLOSED = 1e-7;
/** A lower bound this far above the upper one is more than rounding. */
const CROSSED = 1e-6;
/** Smaller gains are not worth an interim result. */
const WORTH_TELLING = 1e-3;

/** Builds a witness for the matrix as it was given, whose lengths are `unit` times those found here. */
export type WitnessMaker = (unit: number) => UpperWitness;

/** The best bounds so far on H₀ of the scaled matrix, with their witnesses. */
export class Interval {
  upper: number;
  best?: LowerWitness;
  private argument?: UpperWitness;
  private toldWidth = Infinity;
  private readonly quotient: Quotient;

  constructor(
    private readonly geometry: Geometry,
    private readonly onChange: (interval: Interval) => void,
  ) {
    this.upper = geometry.analysis.paper.bound;
    this.quotient = new Quotient(geometry);
  }

  get lower(): number {
    return this.best?.value ?? 0;
  }

  get closed(): boolean {
    return this.upper <= this.lower * (1 + CLOSED);
  }

  offerUpper(value: number, makeWitness: WitnessMaker): void {
    if (!(value < this.upper)) return;
    this.upper = value;
    this.argument = makeWitness(this.geometry.system.unit);
    this.changed();
  }

  /** Any pair may be offered. Returns the bound that it shows. */
  offerLower(u: Float64Array, y: Float64Array): number {
    const witness = this.quotient.of(u, y);
    if (witness.value > this.lower) {
      this.best = witness;
      this.changed();
    }
    return witness.value;
  }

  /** The interval for the matrix as it was given. */
  report(): { upper: number; lower: number; witnesses: Pick<Witnesses, "upper" | "lower"> } {
    const { unit } = this.geometry.system;
    const { argument, best } = this;
    // Where rounding has crossed the ends, the lower one is the more exact, as it rests on no linear solve.
    const upper = Math.min(Math.max(this.upper, this.lower), this.geometry.analysis.paper.bound);
    return {
      upper: unit * upper,
      lower: unit * Math.min(this.lower, upper),
      witnesses: { ...(argument && { upper: argument }), ...(best && { lower: this.withUnitResidual(best) }) },
    };
  }

  /** Scaled so that the largest residual of u is 1 to within a power of two, which rounds nothing. */
  private withUnitResidual({ u, y }: LowerWitness): Witnesses["lower"] {
    const { system, analysis } = this.geometry;
    const violation = maxAbs(accurateMultiply(analysis.matrix, u).map((value) => Math.max(0, value)));
    const scaled = times(system.unit, times(reciprocalPowerOfTwo(violation), u));
    return { u: [...(Number.isFinite(maxAbs(scaled)) ? scaled : u)], y: [...y] };
  }

  private changed(): void {
    if (this.lower > this.upper * (1 + CROSSED)) {
      throw new HoffmanError(
        "inconclusive",
        "the lower bound came out above the upper one, so doubles are not accurate enough for this matrix",
      );
    }
    const width = this.upper / this.lower;
    if (width > this.toldWidth * (1 - WORTH_TELLING)) return;
    this.toldWidth = width;
    this.onChange(this);
  }
}
