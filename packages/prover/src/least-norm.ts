import {
  type Block,
  bitLength,
  combine,
  multiply,
  range,
  reserve,
  type Sparse,
  subsystem,
  transposed,
  widest,
  zeros,
} from "@hoffman/certificate/internal";

function dot(a: bigint[], b: bigint[]): bigint {
  return a.reduce((total, value, k) => total + value * b[k], 0n);
}

/** Independent rows of A, with the adjugate and determinant of their Gram matrix. Every division here is exact. */
export class ActiveSet {
  constructor(
    readonly A: Sparse,
    readonly rows: number[] = [],
    readonly adjugate: bigint[][] = [],
    readonly determinant: bigint = 1n,
  ) {}

  /** The Gram matrix's inverse times `vector`, over the determinant. */
  solve(vector: bigint[]): bigint[] {
    reserve(this.rows.length ** 2, bitLength(this.determinant), widest([vector]));
    return this.adjugate.map((row) => dot(row, vector));
  }

  /** The coefficients of a row's projection on these rows, and its squared distance from them, over the determinant. */
  project(row: number): { coefficients: bigint[]; distance: bigint } {
    const { rows, places } = this.A;
    const entries = new Map(places[row].map((j, k) => [j, rows[row][k]]));
    const product = (i: number): bigint =>
      dot(
        rows[i],
        places[i].map((j) => entries.get(j) ?? 0n),
      );
    reserve(
      this.rows.reduce((count, i) => count + rows[i].length, 0),
      widest([rows[row]]),
      widest([rows[row]]),
    );
    const products = this.rows.map(product);
    const coefficients = this.solve(products);
    return { coefficients, distance: this.determinant * product(row) - dot(products, coefficients) };
  }

  /** The same set when the row depends on it. */
  with(row: number): ActiveSet {
    const { coefficients: v, distance } = this.project(row);
    if (distance === 0n) return this;
    const adjugate = this.update(distance, v, v).map((line, i) => [...line, -v[i]]);
    adjugate.push([...v.map((value) => -value), this.determinant]);
    return new ActiveSet(this.A, [...this.rows, row], adjugate, distance);
  }

  withAll(rows: number[]): ActiveSet {
    return rows.reduce<ActiveSet>((set, row) => set.with(row), this);
  }

  without(place: number): ActiveSet {
    const line = this.adjugate[place];
    const adjugate = this.update(
      line[place],
      line,
      line.map((value) => -value),
    );
    const drop = <T>(items: T[]): T[] => items.toSpliced(place, 1);
    return new ActiveSet(this.A, drop(this.rows), drop(adjugate).map(drop), line[place]);
  }

  /** (factor · adjugate + left · rightᵀ) / determinant. */
  private update(factor: bigint, left: bigint[], right: bigint[]): bigint[][] {
    reserve(4 * left.length ** 2, bitLength(factor), bitLength(this.determinant));
    return this.adjugate.map((line, i) =>
      line.map((value, j) => (factor * value + left[i] * right[j]) / this.determinant),
    );
  }
}

/** The solution x = Aᵀ · multipliers, or rows that have a positive combination in the span of the equalities. */
export type LeastNorm = { x: Block; multipliers: Block } | { conflict: number[] };

/**
 * min ‖x‖ with aᵢᵀx = targetᵢ on the rows of `equalities` and aᵢᵀx ≥ targetᵢ on `inequalities`, in exact arithmetic,
 * by the dual active-set method of Goldfarb and Idnani. `targets` has one entry for each row of A.
 */
export function leastNorm(equalities: ActiveSet, inequalities: number[], targets: Block): LeastNorm {
  // The work is on the integer rows, A times its denominator, which `scale` puts back at the end.
  const A = { ...equalities.A, denominator: 1n };
  const unit = equalities.A.denominator;
  const [goal] = targets.rows;
  const fixed = equalities.rows.length;
  const candidates = subsystem(A, inequalities);
  const multipliersOf = (set: ActiveSet): bigint[] => set.solve(set.rows.map((i) => goal[i]));
  for (let active = equalities; ; ) {
    const weights = zeros(1, A.rows.length);
    for (const [k, value] of multipliersOf(active).entries()) weights.rows[0][active.rows[k]] = value;
    const x = combine(weights, A);
    const { determinant } = active;
    const shortfalls = multiply(candidates, transposed(x)).rows.map(
      ([value], k) => goal[inequalities[k]] * determinant - value,
    );
    const worst = range(shortfalls.length).reduce((best, k) => (shortfalls[k] > shortfalls[best] ? k : best), 0);
    if (!(shortfalls[worst] > 0n)) {
      const scale = (block: Block, factor: bigint): Block => ({
        rows: [block.rows[0].map((value) => value * factor)],
        columns: block.columns,
        denominator: determinant * targets.denominator,
      });
      return { x: scale(x, unit), multipliers: scale(weights, unit * unit) };
    }

    // The multiplier of the entering row grows until the row holds, and active rows leave as theirs reach zero.
    const entering = inequalities[worst];
    for (;;) {
      const { coefficients, distance } = active.project(entering);
      const multipliers = multipliersOf(active);
      const shortfall =
        goal[entering] * active.determinant -
        dot(
          coefficients,
          active.rows.map((i) => goal[i]),
        );
      let [leaving, numerator, denominator] = [-1, shortfall, distance];
      for (let k = fixed; k < active.rows.length; k++) {
        if (coefficients[k] > 0n && multipliers[k] * denominator < numerator * coefficients[k]) {
          [leaving, numerator, denominator] = [k, multipliers[k], coefficients[k]];
        }
      }
      if (denominator === 0n) {
        return { conflict: [entering, ...active.rows.filter((_, k) => k >= fixed && coefficients[k] < 0n)] };
      }
      active = leaving < 0 ? active.with(entering) : active.without(leaving);
      if (leaving < 0) break;
    }
  }
}

/** `leastNorm` for a program that is known to be feasible. */
export function solveFeasible(
  equalities: ActiveSet,
  inequalities: number[],
  targets: Block,
): { x: Block; multipliers: Block } {
  const solution = leastNorm(equalities, inequalities, targets);
  if ("conflict" in solution) throw new Error("an exact program that must be feasible is not");
  return solution;
}

/** The shortest x with Ax ≥ Au, so that u − x is the point of P nearest to u. */
export function offsetFromCone(A: Sparse, u: Block): { x: Block; multipliers: Block } {
  return solveFeasible(new ActiveSet(A), range(A.rows.length), transposed(multiply(A, transposed(u))));
}
