import {
  type Block,
  beside,
  type Cone,
  coordinates,
  depthBounds,
  type EllipsoidProof,
  entry,
  multiply,
  norm,
  ones,
  pickColumns,
  pickRows,
  Ratio,
  range,
  scaleRows,
  subtract,
  transposed,
  zeros,
} from "@hoffman/certificate/internal";
import { placeShifts } from "./cone-proof.ts";
import { fromFloats, magnitude, rounded, sizeOf, timesPowerOfTwo, toFloats, vectorAbove, vectorOf } from "./convert.ts";
import { cholesky, dot, gram, invertLower, solveLower } from "./dense.ts";
import { NoProof } from "./failure.ts";
import { orthonormalise } from "./orthonormal.ts";

/** The room left for rounding in the positive definite matrix; it widens the radius by about as much. */
const MARGIN = 1e-7;
const SEARCH_STEPS = 50;

export interface EllipsoidHint {
  /** One row for each row of B and then of K, with one entry for each row of B. */
  readonly duals: Block;
  readonly weights: number[];
  readonly radius: number;
  readonly shift: Block;
}

export function proveByEllipsoid(cone: Cone, hint: EllipsoidHint): EllipsoidProof<Block> {
  const { B, K, frame } = cone;
  const C = coordinates(cone, [...B, ...K]);
  const CB = pickRows(C, range(B.length));
  // The radius is not final yet, so the residuals of the duals are charged at twice the expected one.
  const generous = entry(vectorOf([hint.radius]), 0, 0).times(new Ratio(2n));
  const depths = vectorAbove(depthBounds(cone, C, hint.duals, generous));
  const depthsOfB = pickColumns(depths, range(B.length));

  // With c = Tᵀs the ellipsoid is about ‖s‖² − 2bᵀs ≤ k, and ‖w‖² is 4^exponent · sᵀHs.
  const roots = fromFloats([hint.weights.map(Math.sqrt)], B.length, 60);
  const weights = transposed(scaleRows(transposed(roots), roots));
  const { T, U } = orthonormalise(transposed(scaleRows(CB, roots)));
  const exponent = sizeOf(T);
  const H = gram(toFloats(T, exponent));
  const M = gram(toFloats(U));
  const pull = scaleRows(transposed(subtract(ones(1, B.length), depthsOfB)), roots);
  const [b] = toFloats(transposed(multiply(U, pull)), 1);
  const k = entry(multiply(weights, transposed(depthsOfB)), 0, 0).approximate();

  const form = (tau: number): Float64Array[] => M.map((row, i) => row.map((value, j) => tau * value - H[i][j]));
  const squaredRadius = (tau: number): number => {
    const L = cholesky(form(tau));
    const image = L && solveLower(L, b);
    return image ? tau * k + tau * tau * dot(image, image) : Number.POSITIVE_INFINITY;
  };
  const trace = H.reduce((total, row, i) => total + row[i], 0);
  const tau = minimise(squaredRadius, trace / H.length, squaredRadius(2 * trace) / k) * (1 + MARGIN);
  const h = Math.sqrt(squaredRadius(tau)) * (1 + MARGIN);
  const border = b.map((value) => -tau * value);
  const X = [
    ...form(tau).map((row, i) => Float64Array.of(...row, border[i])),
    Float64Array.of(...border, h * h - tau * k),
  ];
  const L = Number.isFinite(h) ? cholesky(X) : undefined;
  if (!L) throw new NoProof("the weights of the ellipsoid do not bound it");

  const change = beside(
    transposed(beside(transposed(T), zeros(frame.rank, 1))),
    transposed(beside(zeros(1, frame.rank), ones(1, 1))),
  );
  const congruence = multiply(fromFloats(invertLower(L), frame.rank + 1, 70), change);
  const radius = timesPowerOfTwo(vectorOf([h]), exponent);
  return {
    method: "ellipsoid",
    radius,
    duals: hint.duals,
    depths,
    weights: timesPowerOfTwo(multiply(vectorOf([tau]), weights), 2 * exponent),
    congruence: rounded(congruence, -50 - Math.max(0, sizeOf(CB))),
    shift: placeShifts(cone, hint.shift, Math.max(sizeOf(radius), magnitude(norm(hint.shift)))),
  };
}

/** Golden section search, in the logarithm, for a convex function that is infinite below some point. */
function minimise(f: (x: number) => number, low: number, high: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let [left, right] = [Math.log(low), Math.log(2 * high)];
  let inner = left + golden * (right - left);
  let value = f(Math.exp(inner));
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const probe = inner - left > right - inner ? left + golden * (inner - left) : right - golden * (right - inner);
    const probed = f(Math.exp(probe));
    const better = probed < value || (probed === value && probe > inner);
    if (better)
      [left, right, inner, value] = probe > inner ? [inner, right, probe, probed] : [left, inner, probe, probed];
    else [left, right] = probe > inner ? [left, probe] : [probe, right];
  }
  return Math.exp(inner);
}
