import type { Workspace } from "../kernels.ts";
import { type Residual, refine } from "../refinement.ts";
import { maxAbs, plusMultiple } from "../vector.ts";
import type { Pair } from "./factorisation.ts";
import type { SupernodalLdl } from "./supernodal-ldl.ts";

/** Right-hand sides in one block; fixed by assembly/blocks.ts. */
export const BLOCK_WIDTH: number = 16;
const MOST_PASSES = 5;

type Space = Record<"header" | "diagonal" | "weights" | "rhs" | "residual" | "solution" | "maxima", Float64Array>;

/** Refined solves with a sparse factor, for 16 right-hand sides (f, 0) at once, on the SIMD kernels. */
export class BlockSolver {
  private readonly space: Space & Workspace;
  private readonly size: number;
  /** Where each entry of x starts in a block. */
  private readonly places: Int32Array;
  private leastPasses = 1;

  /** `diagonal` is (p, q), and `scales` defines the norm of a residual. */
  constructor(factor: SupernodalLdl, diagonal: Pair, scales: Pair) {
    const { order } = factor.symbolic;
    const size = order.length;
    const block = BLOCK_WIDTH * size;
    this.space = factor.copyWith({
      diagonal: size,
      weights: size,
      rhs: block,
      residual: block,
      solution: block,
      maxima: BLOCK_WIDTH,
    });
    this.space.diagonal.set(permute(order, diagonal.x, diagonal.y, -1));
    this.space.weights.set(permute(order, scales.x, scales.y).map((scale) => 1 / Math.sqrt(scale)));
    this.size = size;
    this.places = new Int32Array(diagonal.x.length);
    for (let i = 0; i < size; i++) if (order[i] < diagonal.x.length) this.places[order[i]] = BLOCK_WIDTH * i;
  }

  release(): void {
    this.space.release();
  }

  /** A small residual can hide a large error, so this finds how many passes reproduce a known solution. */
  calibrate(probe: Float64Array, solution: Float64Array, tolerance: number): void {
    for (this.leastPasses = 1; this.leastPasses <= MOST_PASSES; this.leastPasses++) {
      const [x] = this.solve([probe], Infinity);
      if (x && maxAbs(plusMultiple(x, -1, solution)) <= 10 * tolerance * maxAbs(solution)) return;
    }
  }

  /** The x of each solution, or undefined where the residual stays above `tolerance`. */
  solve(sides: readonly Float64Array[], tolerance: number): (Float64Array | undefined)[] {
    if (this.leastPasses > MOST_PASSES) return [];
    const { places } = this;
    const { kernels, header, rhs, residual, solution, diagonal } = this.space;
    rhs.fill(0);
    solution.fill(0);
    for (const [k, f] of sides.entries())
      for (let j = 0; j < places.length; j++) if (f[j] !== 0) rhs[places[j] + k] = f[j];
    residual.set(rhs);
    const allowed = this.residualNorms().map((norm) => norm && tolerance * norm);
    const block = [header.byteOffset, residual.byteOffset, solution.byteOffset] as const;
    let norms: Float64Array = allowed;
    // The iterate stays in the kernels' memory.
    const correct = (): void => {
      kernels.solveBlock(...block);
      residual.set(rhs);
      kernels.subtractBlockProduct(...block, diagonal.byteOffset);
    };
    const residualOf = (): Residual => {
      norms = this.residualNorms();
      const error = maxAbs(norms.map((norm, k) => (norm <= allowed[k] ? 0 : norm / allowed[k])));
      return { error, isEnough: error === 0 };
    };
    for (let pass = 0; pass < this.leastPasses; pass++) correct();
    refine(undefined, residualOf, correct);
    return sides.map((_, k) => {
      if (!(norms[k] <= allowed[k])) return undefined;
      const x = new Float64Array(places.length);
      for (let j = 0; j < x.length; j++) x[j] = solution[places[j] + k];
      return x;
    });
  }

  private residualNorms(): Float64Array {
    const { kernels, residual, weights, maxima } = this.space;
    kernels.blockMaxima(residual.byteOffset, this.size, weights.byteOffset, maxima.byteOffset);
    return maxima.slice();
  }
}

/** The two blocks as one vector in elimination order. */
function permute(order: Int32Array, x: Float64Array, y: Float64Array, ySign = 1): Float64Array {
  const result = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) result[i] = order[i] < x.length ? x[order[i]] : ySign * y[order[i] - x.length];
  return result;
}
