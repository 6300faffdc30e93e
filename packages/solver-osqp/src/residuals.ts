import { dot, entrywiseProduct, maxAbs, multiply, plusMultiple, times } from "@hoffman/linalg";
import type { Iterate } from "./binding.ts";
import type { Form } from "./form.ts";

/** Relative errors in the optimality conditions, and the largest of them. */
export interface Residuals {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
  readonly error: number;
}

export function residualsOf({ cost, curvature, matrix, transposed }: Form, { x, y, z }: Iterate): Residuals {
  const gradient = plusMultiple(cost, 1, entrywiseProduct(curvature, x));
  const relative = (error: number, size: number) => (error === 0 ? 0 : error / size);
  const primal = relative(maxAbs(plusMultiple(multiply(matrix, x), -1, z)), 1 + maxAbs(x));
  // A program with no cost has no scale but that of its gradient, which may be tiny.
  const dualSize = Math.max(maxAbs(cost), maxAbs(gradient), maxAbs(y), maxAbs(curvature) === 0 ? 1 : 0);
  const dual = relative(maxAbs(plusMultiple(multiply(transposed, y), 1, gradient)), dualSize);
  const value = dot(gradient, x);
  const gap = relative(Math.abs(value + dot(y, z)), Math.abs(value) + Math.min(1, dualSize));
  return { primal, dual, gap, error: Math.max(primal, dual, gap) };
}

const NEGLIGIBLE = 1e-11;
const CLEAR = 1e-5;

const normalisedStep = (from: Float64Array, to: Float64Array) => {
  const step = plusMultiple(to, -1, from);
  return times(1 / (maxAbs(step) || 1), step);
};

/** With no optimum, OSQP's steps tend to a certificate: in y when it is infeasible, in x when it is unbounded. */
export function rayBetween(form: Form, from: Iterate, to: Iterate): "infeasible" | "unbounded" | undefined {
  const { cost, curvature, matrix, transposed, lower, upper } = form;
  const sideTowards = (direction: number, i: number) => (direction > 0 ? upper[i] : lower[i]);
  const dy = normalisedStep(from.y, to.y).map((step, i) => (Number.isFinite(sideTowards(step, i)) ? step : 0));
  const support = dy.reduce((sum, step, i) => (step === 0 ? sum : sum + step * sideTowards(step, i)), 0);
  if (support < -CLEAR && maxAbs(multiply(transposed, dy)) < NEGLIGIBLE * -support) return "infeasible";

  const dx = normalisedStep(from.x, to.x);
  const descent = -dot(cost, dx);
  const blocked = multiply(matrix, dx).map((step, i) => (Number.isFinite(sideTowards(step, i)) ? step : 0));
  const resistance = Math.max(maxAbs(blocked), maxAbs(entrywiseProduct(curvature, dx)));
  return descent > CLEAR && resistance < NEGLIGIBLE * descent ? "unbounded" : undefined;
}
