import {
  accurateMultiplyTransposed,
  denseRow,
  gather,
  indicesWhere,
  maxAbs,
  multiplyTransposed,
  norm,
  scatter,
  sum,
  times,
} from "@hoffman/linalg";
import type { Combination } from "../result.ts";
import type { Run } from "../run.ts";
import type { Geometry } from "./geometry.ts";
import { rangePrograms } from "./range-programs.ts";
import { Relations } from "./relations.ts";
import { Polyhedron } from "./search/polyhedron.ts";
import type { Toolbox } from "./search/toolbox.ts";
import { Vertex } from "./search/vertex.ts";

/** An upper bound on a linear function over { u : Au ≤ 1 }, with the multipliers that show it. */
export interface Range {
  readonly value: number;
  readonly proof: Combination;
}

/** A remainder that adds less than this share to a range is left as it is. */
const NEGLIGIBLE = 1e-7;
const ROUNDING = 1e-12;
/** The work that core may spend on one set of ranges that the LP port left open. */
const OWN_WORK = 2e9;

export function combinationOf(y: Float64Array): Combination {
  const rows = indicesWhere(y.length, (i) => y[i] !== 0);
  return { rows: [...rows], multipliers: [...gather(y, rows)] };
}

/** Theorem 4: ranges of the rows, each backed by checked multipliers. */
export class Ranges {
  readonly relations: Relations;
  /** A vertex of { w : A_B w ≤ 1 }. */
  readonly vertex: Vertex;
  /** Where a row of N is cheaper as a combination of others: their multipliers, counted within N. */
  readonly substitutes: Map<number, Float64Array> = new Map();
  /** Whether B holds only independent equalities, whose ranges need no LP. */
  readonly isBox: boolean;
  private readonly geometry: Geometry;
  private readonly section: Polyhedron;

  constructor(
    private readonly tools: Toolbox,
    private readonly run: Run,
    /** No w is longer. It prices what the multipliers leave over. */
    public radius: number,
  ) {
    this.geometry = tools.geometry;
    this.section = new Polyhedron(this.geometry.rowsOfB, this.geometry.analysis.subspace.basisColumns);
    this.vertex = new Vertex(this.section, tools.budget);
    const { B, subspace } = this.geometry.analysis;
    const { leaders, isEquality } = this.geometry.system.classes;
    const firsts = B.filter((row) => leaders[row] === row);
    this.isBox = firsts.length === subspace.rank && firsts.every((row) => isEquality[row] === 1);
    this.relations = new Relations(tools);
  }

  /** The range of −aⱼ for each row of B. Undefined when most would be no better than the simplex gives. */
  async ofB(): Promise<Range[] | undefined> {
    const { system, analysis } = this.geometry;
    const { matrix, B } = analysis;
    const { leaders, signs, isEquality } = system.classes;
    const firstOfSign = new Map<number, number>();
    const key = (row: number, sign: number): number => sign * (leaders[row] + 1);
    for (const row of B.toReversed()) firstOfSign.set(key(row, signs[row]), row);
    const distinct = [...firstOfSign.values()].filter((row) => leaders[row] >= 0).sort((a, b) => a - b);
    const singles = distinct.filter((row) => !isEquality[leaders[row]]);
    const open = this.isBox ? [] : [...singles, ...distinct.filter((row) => isEquality[leaders[row]])];

    const directions = open.map((row) => times(-1, denseRow(matrix, row)));
    const answers = await rangePrograms(this.section, directions, this.run);
    const mayGoOn = this.tools.budget.allow(OWN_WORK);
    const found = new Map<number, Range>();
    for (const [k, row] of open.entries()) {
      const answer = answers[k];
      const range = answer && this.checked(directions[k], scatter(answer, B, matrix.rows));
      if (range?.clean) found.set(row, range);
      else if (k < singles.length || mayGoOn()) {
        if (!mayGoOn() && k < singles.length / 2) return undefined;
        found.set(row, this.onB(directions[k], mayGoOn()));
      }
    }
    return Array.from(B, (row): Range => {
      if (leaders[row] < 0) return { value: 0, proof: { rows: [], multipliers: [] } };
      const range = found.get(firstOfSign.get(key(row, signs[row])) as number);
      const opposite = firstOfSign.get(key(row, -signs[row]));
      if (range && (opposite === undefined || range.value < 1 - NEGLIGIBLE)) return range;
      return { value: 1, proof: { rows: [opposite as number], multipliers: [1] } };
    });
  }

  /** The range of the part in L of each row of N, by an LP over the whole system. `order` puts the worst rows first. */
  async ofN(order: readonly number[]): Promise<Range[]> {
    const { geometry, tools } = this;
    const { units, lengths } = tools.normals;
    const directions = order.map((row) => times(lengths[row], units[row]));
    const answers = await rangePrograms(tools.whole, directions, this.run);
    const mayGoOn = tools.budget.allow(OWN_WORK);
    const mayFallBack = tools.budget.allow(2 * OWN_WORK);
    const lean = (v: Float64Array): Float64Array => geometry.finelyAcross(v);
    const ranges: Range[] = [];
    for (const [k, row] of order.entries()) {
      this.run.limits();
      ranges[row] =
        this.fromDual(row, answers[k]) ??
        (mayGoOn() ? this.fromDual(row, tools.vertex.maximise(directions[k], mayGoOn).y) : undefined) ??
        this.through(this.itself(row), lean, mayFallBack());
    }
    return ranges;
  }

  /** The ranges of aᵢᵀ(u − t(u)) on N, where `lean` is the adjoint of t. */
  tilted(lean: (v: Float64Array) => Float64Array): Range[] {
    const mayGoOn = this.tools.budget.allow(2 * OWN_WORK);
    return Array.from(this.geometry.analysis.N, (_, row) => this.cheapest(row, lean, mayGoOn()));
  }

  /** The most that a vector orthogonal to L adds to a product with u. */
  priceOf(remainder: Float64Array): number {
    return this.radius === 0 ? 0 : this.radius * norm(this.geometry.across(remainder));
  }

  private cheapest(row: number, lean: (v: Float64Array) => Float64Array, solve: boolean): Range {
    const own = this.through(this.itself(row), lean, solve);
    const substitute = this.substitutes.get(row);
    const other = substitute && this.through(substitute, lean, solve);
    return other && other.value < own.value ? other : own;
  }

  private itself(row: number): Float64Array {
    return scatter([1], [row], this.geometry.rowsOfN.rows);
  }

  /** Undefined unless the multipliers hold up as they are. */
  private fromDual(row: number, y: Float64Array | undefined): Range | undefined {
    if (!y) return undefined;
    const { geometry } = this;
    const { matrix, B, N } = geometry.analysis;
    this.tools.budget.spent += 50 * matrix.values.length;
    const guess = gather(y, N).map((value) => Math.max(0, value));
    const usesItself = guess[row] > 1 - 1e-6;
    const onN = usesItself ? this.itself(row) : this.relations.confirm(row, times(1 / (1 - guess[row]), guess));
    if (!onN) return undefined;
    if (!usesItself) this.substitutes.set(row, onN);
    const direction = times(-1, geometry.finelyAcross(multiplyTransposed(geometry.rowsOfN, onN)));
    const range = this.checked(direction, scatter(gather(y, B), B, matrix.rows));
    return range.clean ? this.withRowsOfN(range, onN) : this.cheapest(row, (v) => geometry.finelyAcross(v), true);
  }

  private through(onN: Float64Array, lean: (v: Float64Array) => Float64Array, solve: boolean): Range {
    const direction = times(-1, lean(multiplyTransposed(this.geometry.rowsOfN, onN)));
    return this.withRowsOfN(this.onB(direction, solve), onN);
  }

  private withRowsOfN({ value, proof }: Range, onN: Float64Array): Range {
    const { rows, multipliers } = combinationOf(onN);
    return {
      value: value + sum(onN),
      proof: {
        rows: [...proof.rows, ...rows.map((k) => this.geometry.analysis.N[k])],
        multipliers: [...proof.multipliers, ...multipliers],
      },
    };
  }

  /** The range of a direction orthogonal to L: by core's own pivots if `solve`, and never worse than the simplex's. */
  private onB(direction: Float64Array, solve: boolean): Range {
    const { matrix, B } = this.geometry.analysis;
    this.run.limits();
    if (maxAbs(direction) === 0) return { value: 0, proof: { rows: [], multipliers: [] } };
    const range = solve
      ? this.checked(direction, scatter(this.vertex.maximise(direction).y, B, matrix.rows))
      : undefined;
    if (range?.clean) return range;
    const safe = this.checked(direction, this.geometry.multipliersOnB(direction));
    return range && range.value < safe.value ? range : safe;
  }

  /** Weak duality, for any multipliers on B: what they leave over is priced at the radius. */
  private checked(direction: Float64Array, guess: Float64Array): Range & { clean: boolean } {
    const y = guess.map((value) => Math.max(0, value));
    const remainder = accurateMultiplyTransposed(this.geometry.analysis.matrix, y, times(-1, direction));
    const price = this.radius * norm(remainder);
    const value = sum(y) * (1 + ROUNDING) + price;
    return { value, proof: combinationOf(y), clean: price <= NEGLIGIBLE * (1 + sum(y)) };
  }
}
