import { GRAM_SCRATCH_WIDTH, padded, type Workspace, workspace } from "../kernels.ts";
import type { SparseMatrix } from "../sparse.ts";
import { type Factorisation, SIMD_GAIN } from "./factorisation.ts";
import { NormalEquations } from "./normal-equations.ts";

type Arrays = Record<"t" | "triangle" | "scratch" | "roots" | "diagonal" | "short" | "long", Float64Array>;

/** Normal equations of a dense matrix, which is held in the kernels' memory. */
export class DenseNormalEquations extends NormalEquations {
  readonly work: Factorisation["work"];
  protected readonly space: Arrays & Workspace;
  private readonly eliminated: number;
  private readonly depth: number;

  /** QR takes about five times as long as Cholesky, and does not square the condition number. */
  constructor(
    matrix: SparseMatrix,
    keepRows: boolean,
    private readonly method: "cholesky" | "qr" = "cholesky",
  ) {
    super(matrix, keepRows);
    this.eliminated = keepRows ? matrix.columns : matrix.rows;
    this.depth = padded(this.eliminated);
    const { size, depth } = this;
    const flops = (size ** 3 / 3 + size * size * depth) * (method === "qr" ? 5 : 1);
    this.work = { factor: flops / SIMD_GAIN, solve: (size * (size + 2 * depth)) / 2 };
    this.space = workspace({
      t: size * depth,
      triangle: size * size,
      roots: depth,
      diagonal: size,
      short: size,
      long: depth,
      scratch: size * (method === "qr" ? depth : GRAM_SCRATCH_WIDTH),
    });
    const { t } = this.space;
    const { rowStarts, columnIndices, values } = matrix;
    const rowStride = keepRows ? depth : 1;
    const columnStride = keepRows ? 1 : depth;
    for (let i = 0; i < matrix.rows; i++) {
      for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
        t[i * rowStride + columnIndices[k] * columnStride] = values[k];
      }
    }
  }

  protected override triangulate(): void {
    const { kernels, t, triangle, roots, diagonal, scratch } = this.space;
    for (let k = 0; k < this.eliminated; k++) roots[k] = 1 / Math.sqrt(this.divisors[k]);
    if (this.method === "cholesky") super.triangulate();
    else {
      diagonal.set(diagonal.map(Math.sqrt));
      kernels.householder(
        triangle.byteOffset,
        t.byteOffset,
        this.size,
        this.depth,
        roots.byteOffset,
        diagonal.byteOffset,
        scratch.byteOffset,
      );
    }
  }

  protected formGram(): void {
    const { kernels, t, triangle, roots, scratch } = this.space;
    kernels.gram(triangle.byteOffset, t.byteOffset, this.size, this.depth, roots.byteOffset, scratch.byteOffset);
  }

  protected toKept(vector: Float64Array): Float64Array {
    const { kernels, t, short, long } = this.space;
    long.fill(0).set(vector);
    kernels.multiply(t.byteOffset, this.size, this.depth, long.byteOffset, short.byteOffset);
    return short.slice(0, this.kept);
  }

  protected toEliminated(vector: Float64Array): Float64Array {
    const { kernels, t, short, long } = this.space;
    short.fill(0).set(vector);
    kernels.multiplyTransposed(t.byteOffset, this.size, this.depth, short.byteOffset, long.byteOffset);
    return long.slice(0, this.eliminated);
  }
}
