import { dot, norm, plusMultiple, times } from "./vector.ts";

/** A step that gains less than this has stalled. */
export const LEAST_GAIN: number = 4;

export interface Residual {
  readonly error: number;
  readonly isEnough: boolean;
}

/** Iterative refinement around any factorisation. Returns the best iterate, once one is enough or the steps stall. */
export function refine<Iterate, Own extends Residual>(
  first: Iterate,
  residualOf: (iterate: Iterate, step: number) => Own,
  correct: (iterate: Iterate, residual: Own) => Iterate,
  mostStalls: number = 1,
): Residual & { readonly iterate: Iterate } {
  let best = { iterate: first, error: Infinity };
  for (let iterate = first, step = 0, stalls = 0; ; step++) {
    const residual = residualOf(iterate, step);
    const { error, isEnough } = residual;
    stalls = error * LEAST_GAIN < best.error ? 0 : stalls + 1;
    if (error < best.error) best = { iterate, error };
    if (isEnough || stalls >= mostStalls) return { ...best, isEnough };
    iterate = correct(iterate, residual);
  }
}

/** Conjugate residuals keep two vectors for each step. */
const MOST_DIRECTIONS = 20;
const MOST_IDLE_STEPS = 6;

/**
 * Refinement for when a few pivots are wrong, which stalls the plain kind. Each step leaves the least residual in the
 * span of all the corrections so far: the generalised conjugate residual method (Eisenstat, Elman and Schultz, 1983).
 */
export function conjugateResiduals(
  first: Float64Array,
  residualOf: (iterate: Float64Array) => Residual & { readonly residual: Float64Array },
  correctionFor: (residual: Float64Array) => Float64Array,
  imageOf: (correction: Float64Array) => Float64Array,
): Residual & { readonly iterate: Float64Array } {
  const steps: { correction: Float64Array; image: Float64Array }[] = [];
  let best = { iterate: first, error: Infinity };
  for (let iterate = first, idle = 0; ; ) {
    const { residual, error, isEnough } = residualOf(iterate);
    idle = 2 * error < best.error ? 0 : idle + 1;
    if (error < best.error) best = { iterate, error };
    if (isEnough || idle >= MOST_IDLE_STEPS || steps.length === MOST_DIRECTIONS) return { ...best, isEnough };
    let correction = correctionFor(residual);
    let image = imageOf(correction);
    for (const earlier of steps) {
      const overlap = dot(image, earlier.image);
      image = plusMultiple(image, -overlap, earlier.image);
      correction = plusMultiple(correction, -overlap, earlier.correction);
    }
    const unit = 1 / norm(image);
    steps.push({ correction: times(unit, correction), image: times(unit, image) });
    iterate = plusMultiple(iterate, unit * unit * dot(residual, image), correction);
  }
}
