import { asIntegers, type Workspace, workspace } from "../kernels.ts";
import type { SparseMatrix } from "../sparse.ts";
import { type Factorisation, type Pair, SIMD_GAIN } from "./factorisation.ts";
import { lowerTriangle, type Symbolic, WIDEST_PANEL } from "./symbolic.ts";

type Arrays = Record<"header" | "vector" | "panels" | "matrixStarts", Float64Array> & Workspace;

/**
 * What stands in for a zero pivot that has no, one or more neighbours still to come. It becomes a large weight on them,
 * which does harm only where it has to cancel again.
 */
const REGULARISATIONS = [1e-17, 1e-14, 1e-11];

/** Sparse LDLᵀ without pivoting. This lays out the memory; assembly/supernodal/ factors and solves in it. */
export class SupernodalLdl implements Factorisation {
  readonly work: Factorisation["work"];
  private readonly space: Arrays;

  /** With `precise`, it works in double-double arithmetic, and that is the regularisation. */
  constructor(
    private readonly matrix: SparseMatrix,
    readonly symbolic: Symbolic,
    readonly precise?: number,
  ) {
    this.space = this.layOut({});
    const { flops, entries, order } = symbolic;
    const [factor, solve] = [flops / SIMD_GAIN + 10 * entries + 30 * order.length, 3 * entries + 15 * order.length];
    this.work = precise ? { factor: 10 * factor, solve: 6 * solve } : { factor, solve };
  }

  get regularisation(): Factorisation["regularisation"] {
    if (this.precise) return { p: this.precise, q: this.precise };
    const { order } = this.symbolic;
    const { vector, matrixStarts } = this.space;
    const starts = asIntegers(matrixStarts);
    for (let j = 0; j < order.length; j++) vector[order[j]] = REGULARISATIONS[Math.min(2, starts[j + 1] - starts[j])];
    return { p: vector.slice(0, this.matrix.columns), q: vector.slice(this.matrix.columns) };
  }

  factor(p: Float64Array, q: Float64Array): void {
    const { kernels, header, vector } = this.space;
    vector.set(p);
    for (let i = 0; i < q.length; i++) vector[p.length + i] = -q[i];
    kernels.factorSupernodes(header.byteOffset);
  }

  solve(f: Float64Array, g: Float64Array): Pair {
    const { kernels, header, vector } = this.space;
    vector.set(f);
    vector.set(g, f.length);
    kernels.solveSupernodes(header.byteOffset);
    return { x: vector.slice(0, f.length), y: vector.slice(f.length) };
  }

  release(): void {
    this.space.release();
  }

  /** A copy of the factor, with more arrays in the same memory. */
  copyWith<Name extends string>(lengths: Record<Name, number>): Arrays & Record<Name, Float64Array> {
    const copy = this.layOut(lengths);
    copy.panels.set(this.space.panels);
    return copy;
  }

  private layOut<Name extends string>(others: Record<Name, number>): Arrays & Record<Name, Float64Array> {
    const { order, firsts, rowStarts, rows, panelStarts, entries, tallest } = this.symbolic;
    const [size, supernodes, count] = [order.length, firsts.length - 1, this.matrix.values.length];
    const integers = (length: number): number => Math.ceil(length / 2);
    const widest = Math.min(WIDEST_PANEL, size) + 3;
    // In the order of the fields of assembly/supernodal/factor.ts.
    const lengths = {
      order: integers(size),
      firsts: integers(supernodes + 1),
      owners: integers(size),
      rowStarts: integers(supernodes + 1),
      rows: integers(rows.length),
      panelStarts: integers(supernodes + 1),
      matrixStarts: integers(size + 1),
      matrixRows: integers(count),
      matrixValues: count,
      panels: entries,
      lows: this.precise ? entries : 0,
      vector: size,
      work: this.precise ? 2 * size : size,
      links: integers(3 * supernodes),
      places: integers(tallest),
      packed: (this.precise ? 4 : 1) * widest * widest,
      magnitudes: widest,
    };
    const names = Object.keys(lengths) as (keyof typeof lengths)[];
    const space = workspace<Name | keyof typeof lengths | "header">({
      ...others,
      ...lengths,
      header: integers(2 + names.length),
    });
    const addresses = names.map((name) => (lengths[name] > 0 ? space[name].byteOffset : 0));
    asIntegers(space.header).set([size, supernodes, ...addresses]);
    for (const [name, list] of Object.entries({ order, firsts, rowStarts, rows, panelStarts }))
      asIntegers(space[name as keyof typeof lengths]).set(list);
    const owners = asIntegers(space.owners);
    for (let s = 0; s < supernodes; s++) for (let j = firsts[s]; j < firsts[s + 1]; j++) owners[j] = s;
    lowerTriangle(this.matrix, order, {
      rowStarts: asIntegers(space.matrixStarts),
      columnIndices: asIntegers(space.matrixRows),
      values: space.matrixValues,
    });
    return space;
  }
}
