import {
  dot,
  filled,
  gather,
  indicesWhere,
  lengthAbove,
  maxAbs,
  type Precise,
  preciseMultiplyTransposed,
  preciseSum,
  roundUp,
  scatter,
  selectRows,
} from "@hoffman/linalg";
import { DUAL, type Norm, normOf } from "../norms.ts";
import type { Polytope } from "../polytope.ts";
import type { Maximum, SupportFunction } from "../programs/support-function.ts";
import type { Combination } from "../result.ts";
import type { Search } from "../search.ts";
import { NEGLIGIBLE } from "../tolerances.ts";

/** An upper bound on a linear function, with the multipliers that show it. */
export interface Range {
  readonly value: number;
  /** The part of the value that pays for errors. */
  readonly remainder: number;
  readonly proof: Combination;
}

/** `isClean` where the multipliers leave so little over that a second try could not gain. */
type CheckedRange = Range & { readonly isClean: boolean };

/** A function that is at most vectorᵀw + constant. */
export interface Functional {
  readonly vector: Precise;
  readonly constant: number;
}

/** Theorem 4: the bound where the violations have a norm of 1. */
export function valueIn({ value, remainder, proof }: Range, residual: Norm): number {
  if (residual === "inf") return value;
  return Math.min(value, roundUp(normOf(Float64Array.from(proof.multipliers), DUAL[residual]) + remainder, 1));
}

export function combinationOf(y: Float64Array): Combination {
  const rows = indicesWhere(y.length, (i) => y[i] !== 0);
  return { rows: [...rows], multipliers: [...gather(y, rows)] };
}

/** Theorem 4 on a polytope. */
export class PolytopeRanges {
  constructor(
    private readonly W: Polytope,
    /** The polytope's own, or smaller ones that still hold. None is negative. */
    private readonly sides: Float64Array,
    private readonly support: () => SupportFunction,
    /** No point is longer. It prices what the multipliers leave over. */
    public radius: number,
  ) {}

  /** sign · aᵢᵀw for a row of the polytope. */
  row(row: number, sign: number): Functional {
    const vector = preciseMultiplyTransposed(selectRows(this.W.system.matrix, [row]), { high: Float64Array.of(sign) });
    return { vector, constant: 0 };
  }

  /** vᵀw for any v, whose projection onto the row space is paid for. `size` is about that of a range. */
  functional(v: Precise, size: number): Functional {
    const { radius } = this;
    if (radius === 0) return { vector: { high: new Float64Array(v.high.length) }, constant: 0 };
    const allowed = (1e-4 * NEGLIGIBLE * size) / radius;
    const { vector, error } = this.W.subspace.nullSpace.rowSpacePart(v, { allowed: () => allowed });
    return { vector, constant: radius * error };
  }

  /** The first of the ranges, by as many LPs as the search affords. It stops early if that is fewer than `least`. */
  async many(functionals: readonly Functional[], search: Search, least: number = 0): Promise<Range[]> {
    const directions = functionals.map(({ vector }) => vector.high);
    const isZero = directions.every((direction) => maxAbs(direction) === 0);
    const maxima = isZero
      ? directions.map((): Maximum => ({}))
      : await this.support().maximiseMany(directions, search, least);
    return maxima.map(({ y }, k) => {
      const range = y && this.checked(functionals[k], y);
      if (range?.isClean) return range;
      const plain = this.plain(functionals[k], search);
      return range && range.value < plain.value ? range : plain;
    });
  }

  /** By an LP while the work lasts. */
  async one(functional: Functional, search: Search): Promise<Range> {
    return (await this.many([functional], search))[0] ?? this.plain(functional, search);
  }

  /** With no solver. */
  plain(functional: Functional, search: Search): Range {
    const { W } = this;
    const direction = functional.vector.high;
    search.run.limits();
    search.spent += 100 * W.rows.values.length;
    return this.checked(
      functional,
      maxAbs(direction) > 0 ? gather(W.multipliers(direction), W.B) : filled(W.B.length, 0),
    );
  }

  /** Weak duality, for any multipliers on the polytope's rows. */
  private checked({ vector, constant }: Functional, guess: Float64Array): CheckedRange {
    const { W, sides } = this;
    const y = guess.map((value) => Math.max(0, value));
    const proof = combinationOf(scatter(y, W.B, W.system.matrix.rows));
    const price = this.radius * lengthAbove(preciseSum(vector, -1, preciseMultiplyTransposed(W.rows, { high: y })));
    const value = roundUp(dot(y, sides) + price + constant, proof.rows.length + 12);
    const remainder = roundUp(price + constant, 12);
    return { value, remainder, proof, isClean: price <= NEGLIGIBLE * (maxAbs(sides) + dot(y, sides)) };
  }
}
